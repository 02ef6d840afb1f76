"""What every feature stands on: settings, the database, the queue and HTTP."""
