"""The running day: drivers' reports, their phones, and vehicles that drop out."""
