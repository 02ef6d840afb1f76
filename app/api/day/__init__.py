"""The routes that run a day: each locks a round, calls `solver.live`, and stores what comes back."""
