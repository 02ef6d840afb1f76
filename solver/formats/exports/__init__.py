"""A plan as spreadsheets and maps."""
