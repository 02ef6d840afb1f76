"""From the numbers that the search works on to the plan that people read."""
