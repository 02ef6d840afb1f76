"""The synthetic examples of the API's document."""
