"""Fixtures: an agency's office, and a stand-in for its geocoder."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest
import stamina

from solver.travel import pacing
from tests.service.agency import Office


@pytest.fixture
def office(api):
    return Office(api)


@pytest.fixture
def sqlite_office(sqlite_api):
    return Office(sqlite_api)


class Geocoder(ThreadingHTTPServer):
    """Stands in for Nominatim where a test counts its calls or makes it fail."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Answering)
        self.url, self.asked, self.places = f"http://127.0.0.1:{self.server_port}", [], {}
        self.failure, self.retry_after, self.before_answering = None, None, lambda: None

    def knows(self, text, *matches):
        """Each match is a label, a latitude, a longitude and a rank."""
        fields = ("display_name", "lat", "lon", "place_rank")
        self.places[text] = [dict(zip(fields, match, strict=True)) for match in matches]


class _Answering(BaseHTTPRequestHandler):
    def do_GET(self):
        query = dict(parse_qsl(urlsplit(self.path).query))
        self.server.asked.append(query)
        self.server.before_answering()
        status, body = self.server.failure or (200, json.dumps(self.server.places.get(query["q"], [])))
        self.send_response(status)
        if self.server.retry_after:
            self.send_header("Retry-After", self.server.retry_after)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def geocoder(monkeypatch):
    monkeypatch.setattr(pacing, "_paused_until", {})  # A later server may get the same port.
    with Geocoder() as server, stamina.set_testing(True, attempts=10, cap=True):
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def geocoding_office(make_api, geocoder):
    return Office(make_api(geocoder_url=geocoder.url))
