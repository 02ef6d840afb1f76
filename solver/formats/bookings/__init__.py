"""Booking files: one booking a row."""
