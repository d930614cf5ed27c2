"""Ground motions from files: a module for each agency's layout, behind `formats.read`."""
