"""Turns a round, fresh or in progress, into problems for the search, and its answers into a plan."""
