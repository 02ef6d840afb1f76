"""Finds and removes what is stored of a rider beyond their record."""
