"""Ground motions, hysteresis rules and the oscillator kernels."""


def warm() -> None:
    """Compile every kernel, or load it from the cache, so that no job waits for one."""
    import numpy as np

    from perfpoint.dynamics.history import respond
    from perfpoint.dynamics.hysteresis import Hysteresis
    from perfpoint.dynamics.inelastic import peaks
    from perfpoint.dynamics.record import Record

    record = Record("pulse", 0.1, np.array([0.0, 1.0, 0.0]))
    for model in ("bilinear", "stiffness-degrading", "pinching-1"):  # one for each rule
        peaks(record, Hysteresis(model), 1.0, 0.05, 1e-4)
        respond(record, Hysteresis(model), 1.0, 0.05, 1e-4)
