from tests.service.fixtures import *  # noqa: F403
from tests.service.offices import geocoder, geocoding_office, office, sqlite_office  # noqa: F401
