"""The pages: the dispatcher's desk and the driver's page."""
