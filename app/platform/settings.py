"""The service's settings, each read from a MICROTRANSIT_* environment variable."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import (
    Field,
    PositiveFloat,
    PositiveInt,
    SecretStr,
    ValidationError,
    ValidationInfo,
    field_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from solver.errors import Fault, InputError

if TYPE_CHECKING:
    from solver.travel.cache import RoadCache
    from solver.travel.osrm import Osrm

PREFIX = "MICROTRANSIT_"
_ORIGIN = re.compile(r"\*|[a-z][a-z0-9+.-]*://([a-z0-9._-]+|\[[0-9a-f:]+\])(:[0-9]+)?")
MAP_IN_USE, MAP_GRAPH = "maps/in-use", "map.osrm"
_TILE_HOST = re.compile(r"https?://(\{s\}\.)?[a-z0-9.-]+(:[0-9]+)?/", re.IGNORECASE | re.ASCII)


def _default_data_dir() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "microtransit"


def is_web_address(text: str) -> bool:
    import httpx

    try:
        url = httpx.URL(text)
        url.host.encode("idna")
    except (httpx.InvalidURL, UnicodeError):
        return False
    plain = text.isprintable() and " " not in text
    return (
        plain
        and url.scheme in ("http", "https")
        and bool(url.host)
        and (url.port is None or 0 < url.port < 2**16)
    )


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )

    data_dir: Path = Field(default_factory=_default_data_dir)
    database_url: str | None = None
    broker_url: str | None = None
    osrm_url: str | None = None
    osrm_time_factor: Annotated[float, Field(gt=0, le=100)] = 1.0
    osrm_snap_m: Annotated[float, Field(ge=1)] = 1000
    osrm_proxy: str | None = None
    geocoder_url: str | None = None
    geocoder_proxy: str | None = None
    webhook_proxy: str | None = None
    webhook_timeout_s: Annotated[float, Field(gt=0, le=300)] = 15
    public_url: str | None = None
    allowed_origins: Annotated[tuple[str, ...], NoDecode] = ()
    session_hours: Annotated[float, Field(gt=0, le=24 * 30)] = 12
    oidc_issuer: str | None = None
    oidc_client_id: str | None = Field(default=None, validate_default=True)
    oidc_client_secret: SecretStr | None = None
    tile_url: str | None = None
    tile_attribution: str | None = None
    distance_unit: Literal["km", "mi"] = "km"
    clock: Literal["24h", "12h"] = "24h"
    currency: Annotated[str, Field(pattern="^[A-Z]{3}$")] = "USD"

    api_processes: Annotated[int, Field(ge=1, le=64)] | None = None
    queue: str = "microtransit"
    solver_threads: PositiveInt = 2
    lease_s: PositiveFloat = 15
    sweep_s: PositiveFloat = 0.5
    max_attempts: PositiveInt = 3
    rate_limit_per_s: Annotated[float, Field(ge=0)] = 2000
    heartbeat_file: Path | None = None
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"

    def data_file(self, name: str) -> Path:
        """A file in the data folder, which is created for its owner's eyes only."""
        try:
            self.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            cause = f"cannot create {self.data_dir}: {error.strerror}"
            raise InputError(Fault(f"{PREFIX}DATA_DIR", cause)) from None
        return self.data_dir / name

    def map_folder(self) -> Path | None:
        """That of the map in use, which any process may replace at any time."""
        file = self.data_dir / MAP_IN_USE
        try:
            return file.with_name(file.read_text())
        except (FileNotFoundError, NotADirectoryError, PermissionError):
            return None

    def road_source(self) -> str | Path | None:
        """An outside server goes before the map."""
        return self.osrm_url or ((folder := self.map_folder()) and folder / MAP_GRAPH)

    @field_validator("data_dir")
    @classmethod
    def _absolute(cls, path: Path) -> Path:
        return path.expanduser().resolve()

    @field_validator("public_url")
    @classmethod
    def _site(cls, url: str | None) -> str | None:
        if url is not None and not re.fullmatch(r"https?://[^\s/?#]+(/[^\s?#]*)?", url):
            raise ValueError("must look like https://HOST or https://HOST/PATH")
        return url

    @field_validator("allowed_origins", mode="before")
    @classmethod
    def _origins(cls, given: str | Sequence[str]) -> list[str]:
        """Spelled as a browser sends them, since they are compared letter by letter."""
        listed = re.findall(r"[^\s,]+", given) if isinstance(given, str) else given
        origins = [
            re.sub(r"^(http://.*):80$|^(https://.*):443$", r"\1\2", o.lower().rstrip("/")) for o in listed
        ]
        if wrong := [origin for origin in origins if not _ORIGIN.fullmatch(origin)]:
            raise ValueError(f"must list origins such as https://app.example, and {wrong[0]} is none")
        return origins

    @field_validator("oidc_issuer")
    @classmethod
    def _issuer(cls, url: str | None, known: ValidationInfo) -> str | None:
        if url is not None and not is_web_address(url):
            raise ValueError("must look like https://HOST or https://HOST/PATH")
        if url is not None and not known.data.get("public_url"):
            raise ValueError(f"needs {PREFIX}PUBLIC_URL, to which the provider sends people back")
        return url

    @field_validator("oidc_client_id")
    @classmethod
    def _client(cls, client_id: str | None, known: ValidationInfo) -> str | None:
        if client_id is None and known.data.get("oidc_issuer"):
            raise ValueError(f"is needed with {PREFIX}OIDC_ISSUER")
        return client_id

    @field_validator("tile_url")
    @classmethod
    def _tile_template(cls, url: str | None) -> str | None:
        if url is None:
            return None
        slots = set(re.findall(r"\{(.*?)\}", url)) - {"s", "r"}
        if not _TILE_HOST.match(url) or slots not in ({"z", "x", "y"}, {"z", "x", "-y"}):
            raise ValueError("must look like https://HOST/{z}/{x}/{y}.png")
        return url

    @field_validator("webhook_proxy")
    @classmethod
    def _proxy(cls, url: str | None) -> str | None:
        if url is not None and not is_web_address(url):
            raise ValueError("must look like http://HOST:PORT")
        return url

    @field_validator("log_level", mode="before")
    @classmethod
    def _any_case(cls, level: str) -> str:
        return level.upper()


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        faults = (Fault(f"{PREFIX}{item['loc'][0]}".upper(), item["msg"]) for item in error.errors())
        raise InputError(*faults) from None


def roads(settings: Settings | None = None, cache: "RoadCache | None" = None) -> "Osrm | None":
    """The road server or the map, if there is one. A stored round passes the cache that is erased with it."""
    settings = settings or load_settings()
    if (source := settings.road_source()) is None:
        return None
    from solver.travel.cache import FolderCache, MemoryCache
    from solver.travel.osrm import Osrm

    return Osrm(
        source,
        time_factor=settings.osrm_time_factor,
        snap_m=settings.osrm_snap_m,
        proxy=settings.osrm_proxy,
        cache=cache or (FolderCache(settings.data_dir / "roads") if settings.osrm_url else MemoryCache()),
    )
