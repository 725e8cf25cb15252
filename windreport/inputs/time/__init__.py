"""Time columns, timestamps and time zones."""
