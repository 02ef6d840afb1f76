"""Finds addresses, and corrects places."""
