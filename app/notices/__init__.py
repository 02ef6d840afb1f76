"""Webhooks: which messages a change calls for, and their delivery."""
