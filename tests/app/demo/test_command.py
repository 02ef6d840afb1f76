import re
import signal
import socket
import subprocess
from itertools import takewhile

import httpx
import psutil
import pytest

from app.runtime.embedded import COMMAND
from tests.service.running import environment, kill_tree


@pytest.mark.slow
def test_it_ignores_the_users_settings_and_leaves_nothing_behind_after_ctrl_c(tmp_path):
    (scratch := tmp_path / "tmp").mkdir()
    users = environment(data_dir=tmp_path / "mine", database_url="not for the demo", broker_url="nor this")
    users |= {"TMPDIR": str(scratch), "CELERY_BROKER_URL": "nor-this://", "TZ": "Asia/Kathmandu"}
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "demo", "--seconds", "600"], env=users, text=True, **pipes) as demo:
        try:
            printed = "".join(takewhile(lambda line: not line.startswith("Today:"), demo.stdout))
            assert "The past week" in printed, demo.stderr.read()
            desk, driver, rider = re.findall(r"http://\S+", printed)
            with httpx.Client(trust_env=False) as browser:
                assert "microtransit.key" in browser.get(desk).text
                assert browser.get(driver).headers["location"].startswith("/driver/#mtd_")
                assert browser.get(rider).headers["location"].startswith("/ride#link=")
            children = psutil.Process(demo.pid).children(recursive=True)
            demo.send_signal(signal.SIGINT)
            assert demo.wait(60) == 0
            complaints = demo.stderr.read().splitlines()[1:]
        finally:
            kill_tree(demo.pid)

    assert complaints == ["The demo has stopped, and keeps nothing."]
    assert all(each.status() == "zombie" for each in psutil.wait_procs(children, timeout=5)[1])
    assert list(tmp_path.rglob("*")) == [scratch]
    socket.create_server(("127.0.0.1", httpx.URL(desk).port)).close()
