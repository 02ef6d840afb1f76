"""The pages: the dispatcher's desk, the driver's page and the rider's."""
