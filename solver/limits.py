"""The most that the product accepts. Input past one of these is refused at once."""

MAX_FILE_BYTES = 32 * 2**20
MAX_UNPACKED_BYTES = 256 * 2**20
MAX_NESTING = 32
MAX_REQUESTS = 5_000
MAX_VEHICLES = 1_000
MAX_ROUND_HOURS = 48
MAX_PEOPLE = 100
MAX_NAME_LENGTH = 200
MAX_TIME_LIMIT_S = 3_600
# Beyond these, a double no longer holds an objective to the 0.001 that "optimal" promises.
MAX_COST = 1e7
MAX_RATE = 1e4
MAX_MINUTES = 1e6
