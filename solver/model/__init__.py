"""A round in numbers."""
