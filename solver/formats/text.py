"""Bytes to text, whichever way the file was saved."""

import codecs
import re
from pathlib import Path

from solver import limits
from solver.errors import Fault, InputError, LimitError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_WESTERN = "cp1252"
_CODE_PAGES = [*(f"cp125{digit}" for digit in range(8)), "cp874", "cp932", "cp936", "cp949", "cp950"]
# Western words have no long runs of accented letters, and no symbols among their letters.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[A-Za-z][£¥¯³¹¼¾¿][A-Za-z]|\ufffd")


def read_file(path: Path) -> bytes:
    """The file's bytes, if it is within the size limit."""
    try:
        with path.open("rb") as file:
            return within_limit(file.read(limits.MAX_FILE_BYTES + 1), str(path))
    except OSError as error:
        raise unreadable(path, error) from error


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(Fault(str(path), f"cannot be read: {error.strerror or error}"))


def within_limit(data: bytes, place: str = "") -> bytes:
    if len(data) > limits.MAX_FILE_BYTES:
        raise LimitError(Fault(place, f"a file holds at most {limits.MAX_FILE_BYTES // 2**20} MB"))
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    encoding = encoding or detect_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except LookupError as error:
        raise InputError(Fault("encoding", f"{encoding!r} is not a known encoding")) from error
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(Fault(f"line {line}", f"is not {encoding} text; save the file as UTF-8")) from error


def detect_encoding(data: bytes) -> str:
    """The encoding that the file marks or its bytes prove; failing that, the likeliest Windows code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:1000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    # A UTF-8 file with a stray byte is still UTF-8, and decoding it then names the line.
    text = data.decode("utf-8", "ignore")
    stray_bytes = len(data) - len(text.encode())
    accents = len(text) - len(text.encode("ascii", "ignore"))
    return "utf-8" if stray_bytes == 0 or 2 * stray_bytes <= accents else _code_page(data)


def _code_page(data: bytes) -> str:
    words = b" ".join(re.findall(rb"[^\0-\x40]{0,20}[\x80-\xff][^\0-\x2f]{0,40}", data[: 2**20])[:2000])
    # Detectors misjudge the few accents of a Western file, so they are asked only about other files.
    if not _NOT_WESTERN.search(words.decode(_WESTERN, "replace")):
        return _WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _WESTERN
