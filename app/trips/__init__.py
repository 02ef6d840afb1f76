"""Trips. Each is stored once, and lasts whatever becomes of it."""
