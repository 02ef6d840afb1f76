"""Turns back the clock of each Python that the tests start, as `tests.clock` has turned back theirs."""

import os
import time

import time_machine

time_machine.travel(time.time() - float(os.environ["TESTS_CLOCK_BEHIND_S"])).start()
