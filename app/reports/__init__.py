"""The figures of what happened."""
