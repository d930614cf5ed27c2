"""Ground motions, hysteresis rules and the oscillator kernels."""
