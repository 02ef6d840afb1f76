"""The kinds of study."""

from app.studies import rosters
from app.studies.method import Method

METHODS: dict[str, Method] = {rosters.KIND: rosters.METHOD}
