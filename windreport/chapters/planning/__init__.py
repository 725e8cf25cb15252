"""The planning edition's chapters, which see a `PublicProject` and never the assessment."""
