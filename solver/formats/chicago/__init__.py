"""Rounds from the City of Chicago's exports of taxi and ride-hailing trips."""
