"""What chapters are made of: blocks, shared columns, notes and amounts of money."""
