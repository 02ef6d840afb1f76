"""Round in, plan out. Knows no web, database or queue."""
