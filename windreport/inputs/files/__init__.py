"""Finding, unpacking and decoding a site's files, within size limits."""
