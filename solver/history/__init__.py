"""Estimates how large parties will be from how large they were."""
