"""The website: templates, and the plain values that they see."""
