"""What happened: a `Record` is taken from each Day, and records add up to a `ServiceReport`."""
