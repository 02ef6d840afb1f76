"""The most that the product accepts. Input past one of these is refused at once."""

MAX_FILE_BYTES = 32 * 2**20
MAX_JSON_BYTES = 128 * 2**20
"""A round or a plan says more about a trip than a table's row does."""
MAX_UNPACKED_BYTES = 256 * 2**20
MAX_MAP_BYTES = 1024 * 2**20
MAX_NESTING = 32
# The largest valid round needs fewer; a file of nothing but "{}," would take thirty times its size to parse.
MAX_JSON_CONTAINERS = 1_000_000
MAX_JSON_FIELDS = 3_000_000
MAX_JSON_VALUES = 2**24
MAX_REQUESTS = 50_000
MAX_REQUESTS_IN_A_STUDY = 5_000
"""It compares with ride hailing on one table of all places."""
MAX_VEHICLES = 5_000
MAX_HORIZON_HOURS = 31 * 24
MAX_ROUND_HOURS = 48
"""Of a round that the service stores, or that has hourly factors."""
MAX_PEOPLE = 100
MAX_LOAD = 10_000
"""Of a vehicle's seats and a certain load, which a benchmark may count in units of goods."""
MAX_BREAKS = 4
MAX_SWAPS = 50
MAX_LAYOUTS = 10
MAX_FEATURES = 20
MAX_NAME_LENGTH = 200
MAX_NOTE_LENGTH = 2_000
MAX_SKIPPED_DATES = 1_000
MAX_TAXIS = 50
MAX_HOLDS = 100
MAX_WEEKS_APART = 8
MAX_RIDERS_IN_A_FILE = 50_000
MAX_ADDRESSES = 10_000
MAX_TIME_LIMIT_S = 3_600
# Beyond these, a double no longer holds an objective to the 0.001 that "optimal" promises.
MAX_COST = 1e7
MAX_RATE = 1e4
MAX_MINUTES = 1e6
