import re
import socket

import pytest

from tests.service.running import run_command


@pytest.mark.slow
def test_the_demo_shows_a_proven_plan_and_leaves_nothing_behind(tmp_path):
    result = run_command("demo", data_dir=tmp_path / "mine", database_url="not for the demo")

    assert result.returncode == 0, result.stderr
    for words in (
        "Proven optimal",
        "van-1",
        "Clinic",
        "break",
        "paid hours",
        "Risk of running out",
        "picks you up at",
        "serve",
    ):
        assert words in result.stdout
    assert not (tmp_path / "mine").exists()
    port = int(re.search(r"127\.0\.0\.1:(\d+)", result.stderr)[1])
    socket.create_server(("127.0.0.1", port)).close()
