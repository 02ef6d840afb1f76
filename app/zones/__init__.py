"""Where, when and for whom rides may be booked."""
