"""Runs a command for only as long as its own standard input is open.

The system closes that pipe however the parent ends, so not even a killed parent leaves the command running.
This file is run by its path, and imports nothing of the project.
"""

import os
import subprocess
import sys
import threading


def _run(command: list[str]) -> int:
    child = subprocess.Popen(command, stdin=subprocess.DEVNULL)

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        child.kill()

    threading.Thread(target=watch, daemon=True).start()
    return child.wait()


if __name__ == "__main__":
    sys.exit(_run(sys.argv[1:]))
