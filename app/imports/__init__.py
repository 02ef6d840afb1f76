"""Spreadsheets of bookings, riders, orders and past trips."""
