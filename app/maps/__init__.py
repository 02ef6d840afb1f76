"""The agency's own map: road times, addresses and streets from one OpenStreetMap file."""
