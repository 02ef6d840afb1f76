"""Webhooks: the endpoints, what each is to be told, and the messages that wait to be delivered."""
