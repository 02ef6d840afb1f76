"""Writes the OpenAPI document from which the pages' types are generated."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from app.main import create_app
from app.platform.database import Database
from app.platform.settings import Settings

_FILE = Path(__file__).with_name("generated") / "openapi.json"

if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), database_url=None, broker_url=None)
        document = create_app(settings, Database(settings)).openapi()
    _FILE.parent.mkdir(exist_ok=True)
    _FILE.write_text(json.dumps(document), encoding="utf-8")
