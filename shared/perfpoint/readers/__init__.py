"""From the bytes of a file to curves, spectra and records. The content decides the format, never the name."""
