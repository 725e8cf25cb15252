"""Works out what a series' file holds, from its format, names, labels and legend."""
