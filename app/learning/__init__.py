"""Learns driving and boarding times from drivers' reports, and gives them to the coming days."""
