"""How times and amounts read in a sentence."""

from datetime import datetime


def clock_time(moment: datetime) -> str:
    return f"{moment:%H:%M:%S}".removesuffix(":00")


def duration(minutes: float) -> str:
    return f"{minutes * 60:.0f} s" if minutes < 1 else f"{round(minutes, 1):g} min"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
