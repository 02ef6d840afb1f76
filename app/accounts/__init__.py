"""Keys and tokens: who may call."""
