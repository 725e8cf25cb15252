"""Loose files on the command line: `inspect` describes them, and `new` makes a site of them."""
