"""Orders a round's solves, hands them to workers, and takes in their results."""
