"""The page that ranks and compares the sites."""
