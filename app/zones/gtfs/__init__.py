"""GTFS-Flex: the public format for zones, hours and notice."""
