"""The processes of the service, and what connects them."""
