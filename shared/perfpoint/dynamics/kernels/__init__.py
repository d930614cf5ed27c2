"""The compiled inner loops. Importing a module of this package loads Numba, so callers import them late."""
