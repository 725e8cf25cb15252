"""The chapters on the layout and wake losses, and on noise and shadow flicker."""
