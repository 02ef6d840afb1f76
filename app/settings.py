"""The service's settings, each read from a MICROTRANSIT_* environment variable."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, PositiveFloat, PositiveInt, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from solver.errors import Fault, InputError

if TYPE_CHECKING:
    from solver.travel.sources import Roads

PREFIX = "MICROTRANSIT_"


def _default_data_dir() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "microtransit"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )

    data_dir: Path = Field(default_factory=_default_data_dir)
    database_url: str | None = None
    broker_url: str | None = None
    osrm_url: str | None = None
    osrm_time_factor: PositiveFloat = 1.0

    queue: str = "microtransit"
    solver_threads: PositiveInt = 2
    lease_s: PositiveFloat = 15
    sweep_s: PositiveFloat = 5
    max_attempts: PositiveInt = 3
    rate_limit_per_s: Annotated[float, Field(ge=0)] = 2000
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"

    @field_validator("data_dir")
    @classmethod
    def _absolute(cls, path: Path) -> Path:
        return path.expanduser().resolve()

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


def roads(settings: Settings | None = None) -> "Roads | None":
    """The configured road server, if there is one."""
    settings = settings or load_settings()
    if settings.osrm_url is None:
        return None
    from solver.travel.osrm import Osrm

    return Osrm(settings.osrm_url, time_factor=settings.osrm_time_factor)
