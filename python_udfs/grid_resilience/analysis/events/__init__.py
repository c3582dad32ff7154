"""Forming events by time and place. It works on arrays and tables, not on files."""
