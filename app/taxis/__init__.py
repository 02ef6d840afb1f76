"""Trips that another provider carries."""
