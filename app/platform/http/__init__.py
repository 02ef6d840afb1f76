"""What every route relies on."""
