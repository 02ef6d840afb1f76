"""One JSON object a line, on standard error. Nothing logged may hold a key, a place or a rider's id."""

import json
import logging
import sys
import traceback
from datetime import UTC, datetime

_FIELDS = (
    "request_id",
    "run_id",
    "round_id",
    "key_id",
    "endpoint_id",
    "method",
    "route",
    "status",
    "ms",
    "attempt",
    "cause",
)
# At lower levels these libraries log URLs and SQL parameters, which hold places.
_LIBRARIES = (
    "alembic",
    "celery",
    "httpcore",
    "httpx",
    "httpx2",
    "kombu",
    "psycopg",
    "sqlalchemy",
    "twilio",
    "urllib3",
    "uvicorn",
)


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        }
        line |= {field: value for field in _FIELDS if (value := getattr(record, field, None)) is not None}
        if record.exc_info and record.exc_info[1]:
            line["cause"] = trace(record.exc_info[1])
        return json.dumps(line)


def trace(error: BaseException) -> list[str]:
    """Where it was raised, and its type. Its message is left out, since that may quote the input."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames[-12:]]
    earlier = trace(error.__cause__) if error.__cause__ else []
    return [*earlier, *lines, f"{type(error).__module__}.{type(error).__qualname__}"]


def configure_logging(level: str) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonLines())
    logging.basicConfig(level=level, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for library in _LIBRARIES:
        logging.getLogger(library).setLevel(logging.WARNING)
