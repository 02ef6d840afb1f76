from tests.service.trip_office import phones  # noqa: F401
