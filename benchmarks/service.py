"""A service that keeps nothing, for a benchmark to call."""

import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import httpx

from app.demo.throwaway import client_of, throwaway_environment
from app.platform.errors import SetupError
from app.runtime.embedded import COMMAND


@contextmanager
def throwaway_service(*, webhook_url: str | None = None) -> Iterator[httpx.Client]:
    """It ignores the user's settings, so that it can never touch their data."""
    with throwaway_environment() as environment:
        if webhook_url:
            subprocess.check_output([*COMMAND, "webhooks", "add", webhook_url], env=environment)
        command = [*COMMAND, "serve", "--port", "0"]
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
            try:
                url, key = _address_and_key(server)
                print(f"Started the API and a worker on {url}", file=sys.stderr)
                with client_of(url, key) as client:
                    yield client
            finally:
                server.terminate()


def _address_and_key(server: "subprocess.Popen[str]") -> tuple[str, str]:
    announced = ""
    for line in server.stdout or ():
        announced += line
        if found := re.search(r"Serving on (\S+).*: (mt_\S+)", announced, re.DOTALL):
            return found[1], found[2]
    raise SetupError("The service did not start; the reason is above.")
