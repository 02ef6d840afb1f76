"""The kinds of study."""

from app.studies import punctuality, rosters
from app.studies.method import Method

METHODS: dict[str, Method] = {rosters.KIND: rosters.METHOD, punctuality.KIND: punctuality.METHOD}
