"""Tests for faulty sensors: ranges, flat lines, spikes, icing, and pairs that disagree."""
