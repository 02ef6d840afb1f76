"""Vans and drivers, and templates: the hours, roster and rules of each kind of day."""
