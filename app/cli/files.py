"""Writes the file that a command was asked for."""

from pathlib import Path

from solver.errors import Fault, InputError


def write_file(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(Fault(str(path), f"cannot be written: {error.strerror}")) from error
