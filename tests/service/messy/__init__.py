"""A seeded day of calls to the API by a moving clock, with all that goes wrong on a real one."""
