"""The REST API: thin routes, one file a resource."""
