"""Brings a database that an earlier version wrote up to this one."""
