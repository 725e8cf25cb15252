"""Candidate turbines: the library, power curve files and data sheets."""
