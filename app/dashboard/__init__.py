"""The dispatcher's dashboard: static files that use the public API."""
