"""Reuse of earlier work, by checksums of all that it depends on."""
