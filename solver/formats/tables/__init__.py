"""Tables of text from CSV, TSV and xlsx files."""
