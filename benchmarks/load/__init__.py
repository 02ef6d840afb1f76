"""The service under load, on loopback with PostgreSQL and Redis: `python -m benchmarks.load --help`."""
