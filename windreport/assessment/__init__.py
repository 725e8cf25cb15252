"""A Site in, an Assessment out. Nothing here reads or writes a file."""
