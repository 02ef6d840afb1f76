"""Running the day: each function takes a round and its plan, and returns new ones, checked."""
