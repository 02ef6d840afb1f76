"""Seat rules, the risk report and its simulation."""
