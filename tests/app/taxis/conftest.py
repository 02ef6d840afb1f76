from tests.service.zones import agency  # noqa: F401
