"""A capacity spectrum as a nonlinear oscillator: time-history checks, and fragility."""
