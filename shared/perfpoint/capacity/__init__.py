"""Capacity curves: cleaning, spectral form and bilinear fits."""
