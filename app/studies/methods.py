"""The kinds of study."""

from app.studies.method import Method

METHODS: dict[str, Method] = {}
