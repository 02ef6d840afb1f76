"""Imports run one way: a folder of `app` imports only those before it."""

import ast
from pathlib import Path

import app

ORDER = """
platform log agency directory trips rounds zones accounts notices solving
reports driving fleet orders calendar learning booking taxis riders maps places imports messages
signin erasure
studies upgrade runtime web main server demo cli
""".split()  # noqa: SIM905
ROOT = Path(app.__file__).parent


def imported_folders(path):
    for node in ast.walk(ast.parse(path.read_text())):
        names = [f"{node.module}.{a.name}" for a in node.names] if isinstance(node, ast.ImportFrom) else []
        names += [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("app."))


def test_each_folder_imports_only_those_before_it():
    sources = [path for path in ROOT.glob("*/**/*.py") if "node_modules" not in path.parts]
    folders = {path: path.relative_to(ROOT).parts[0] for path in sources}
    upward = {
        f"{path.relative_to(ROOT)} imports {other}"
        for path, folder in folders.items()
        if folder in ORDER and path.name != "openapi.py"
        for other in imported_folders(path)
        if ORDER.index(other) > ORDER.index(folder)
    }
    assert upward == set()
    assert set(folders.values()) <= {*ORDER, "dashboard"}
