"""Every feature, timed at an agency's usual size and at ten times that, on synthetic data."""
