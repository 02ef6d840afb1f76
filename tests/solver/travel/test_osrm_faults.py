"""Against a fake that misbehaves on cue."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from solver.errors import TravelError
from solver.travel.osrm import Osrm
from solver.travel.sources import travel_matrices
from tests.service.servers import free_port
from tests.solver.travel.test_osrm import CORNERS, round_through

ROUND = round_through(CORNERS[:4])


class Fake(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.calls += 1
        query = parse_qs(urlsplit(self.path).query)
        rows, columns = (len(query[side][0].split(";")) for side in ("sources", "destinations"))
        table = [[60] * columns] * rows
        reply = 200, json.dumps({"code": "Ok", "durations": table, "distances": table})
        if rows * columns > self.server.max_cells:
            reply = 400, '{"code": "TooBig"}'
        status, body = (self.server.script.pop(0) if self.server.script else None) or reply
        if status == "hang":
            time.sleep(0.5)
        elif status != "hang up":
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Fake) as fake:
        fake.calls, fake.script, fake.max_cells = 0, [], 10_000
        fake.url = f"http://127.0.0.1:{fake.server_port}"
        threading.Thread(target=fake.serve_forever, args=[0.01], daemon=True).start()
        yield fake
        fake.shutdown()


def test_passing_faults_are_retried(server):
    server.script = [(503, ""), ("hang up", "")]
    assert Osrm(server.url, retry_pauses_s=(0, 0)).matrices(ROUND).minutes_table[0, 1] == 1
    assert server.calls == 3


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ((500, ""), "HTTP 500, 2 tries"),
        (("hang", ""), "ReadTimeout, 2 tries"),
        ((404, "<html>"), "not OSRM's"),
        ((200, '{"code": "Ok", "durations": [[1]], "distances": [[1]]}'), "not OSRM's"),
        ((400, '{"code": "InvalidQuery"}'), "InvalidQuery"),
    ],
)
def test_an_outage_is_an_error_and_never_a_straight_line(server, reply, message):
    server.script = [reply] * 2
    timeout_s = 0.05 if reply[0] == "hang" else 10
    with pytest.raises(TravelError, match=message):
        travel_matrices(ROUND, Osrm(server.url, retry_pauses_s=(0,), timeout_s=timeout_s))


def test_work_resumes_where_an_outage_stopped_it(server):
    roads, round_ = Osrm(server.url, retry_pauses_s=()), round_through(CORNERS[:198])
    server.script = [None, None, (503, "")]
    with pytest.raises(TravelError):
        roads.matrices(round_)
    assert (roads.matrices(round_).minutes_table == 1).all()
    assert server.calls == 4 + 1


def test_a_server_with_a_small_table_limit(server):
    server.max_cells = 6
    assert (Osrm(server.url).matrices(ROUND).minutes_table == 1).all()


def test_places_go_through_no_proxy_but_the_one_that_is_asked_for(server, monkeypatch):
    nobody = f"http://127.0.0.1:{free_port()}"
    for name in ("http_proxy", "HTTP_PROXY", "ALL_PROXY"):
        monkeypatch.setenv(name, nobody)
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)

    travel_matrices(ROUND, Osrm(server.url, retry_pauses_s=()))
    travel_matrices(ROUND, Osrm(nobody, proxy=server.url, retry_pauses_s=()))

    assert server.calls == 2
    with pytest.raises(TravelError, match="proxy is not"):
        travel_matrices(ROUND, Osrm(server.url, proxy="127.0.0.1"))
