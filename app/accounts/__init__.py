"""Users, keys and tokens: who may call."""
