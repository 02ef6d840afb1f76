"""The tables, and plain functions over a session. None of them commits."""
