"""The chapter on the measurement campaign, or on the published figures in its place."""
