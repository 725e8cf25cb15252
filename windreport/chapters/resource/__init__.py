"""The chapters on the wind climate: speed, time, direction and height."""
