"""The routes that run a day: each locks a round, calls `solver.dispatch`, and stores what comes back."""
