"""Keeps riders' records, and carries their changes into orders and trips."""
