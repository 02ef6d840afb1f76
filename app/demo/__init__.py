"""A synthetic agency with today under way, in a service that keeps nothing."""
