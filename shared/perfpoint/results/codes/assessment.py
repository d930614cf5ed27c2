"""Warnings about a structure, its performance point and its verdict."""

from perfpoint.results.warnings import caution, doubt, note

IMPLAUSIBLE_PERIOD = doubt(
    "implausible-period",
    "The period is outside 0.03 to 10 s, which usually means a slip in units. "
    "For a `building`, one that is merely odd for its size is a caution.",
)
IMPLAUSIBLE_STRENGTH = doubt(
    "implausible-strength",
    "The strength is outside 0.03 to 3 g, which usually means a slip in units. "
    "For a `building`, one that is merely odd for its size is a caution.",
)
IMPLAUSIBLE_PARTICIPATION = doubt(
    "implausible-participation", "Γ is outside 0.95 to 2.5. The mode shape may be listed from the roof down."
)
IMPLAUSIBLE_DISPLACEMENT = caution(
    "implausible-displacement", "The curve runs past an Sd of 3 m. It may be in cm or inches."
)
NOT_CHECKED = caution(
    "not-checked",
    "The objectives leave out a limit state, or all their hazard levels are weaker than the demand at the "
    "structure's initial period.",
)
UNCONFIRMED_RULE = note(
    "unconfirmed-rule",
    "The answer uses a rule that was not checked against the standard's text, or that fills a gap in it.",
)
STRAIGHT_HAZUS_CURVE = caution(
    "straight-hazus-curve",
    "With no `shape`, a file's yield and ultimate points are joined by a line, and not by Hazus's ellipse.",
)
STIFF_FIRST_SLOPE = caution(
    "stiff-first-slope",
    "The curve cracks early, so its first slope overstates the ductility. See `first_slope`.",
)
EXCEEDS_CAPACITY = caution(
    "exceeds-capacity",
    "The demand is above the capacity all along the curve, so there is no performance point.",
)
OUTSIDE_RANGE = caution(
    "outside-range", "The point lies where the method must not be used, and passes no objective."
)
NO_RETROFIT = caution(
    "no-retrofit", "No factor up to 10 on the strength or the stiffness meets the objectives."
)
OPTION_ASSUMED = note(
    "option-assumed", "An engineering choice was left out of the request, and a value was assumed."
)
OFF_FIRST_SLOPE = caution(
    "off-first-slope", "An elastic point lies well off the first slope of the fit, as it does after slack."
)
DUCTILITY_OUT_OF_RANGE = caution(
    "ductility-out-of-range", "The ductility is beyond that for which the method was fitted."
)
ALPHA_OUT_OF_RANGE = caution(
    "alpha-out-of-range",
    "The second slope is off the method's table of coefficients, so its nearest row is used.",
)
DAMPING_OUT_OF_RANGE = caution(
    "damping-out-of-range", "The structure's own damping is over the 10% for which the method was made."
)
PERIOD_OUT_OF_RANGE = caution(
    "period-out-of-range", "The period is outside those for which the method was fitted."
)
SHORT_CURVE = caution(
    "short-curve", "The curve does not reach 150% of the target displacement, as the code asks."
)
SHORT_TABLE = caution("short-table", "A tabulated spectrum covers the point, but not the rest of the curve.")
SEVERAL_CROSSINGS = caution(
    "several-crossings", "Demand and capacity cross more than once. The largest stable crossing governs."
)
SOFTENING_TAIL = caution(
    "softening-tail", "The demand passes the capacity again after the point, and stays above it."
)
POINT_AT_JUMP = note("point-at-jump", "The point lies where the method's rule or the curve jumps.")
METHODS_DISAGREE = caution(
    "methods-disagree",
    "A method that does not decide the verdict comes to another outcome than the one that does.",
)
LIMIT_EXCEEDED = caution("limit-exceeded", "A method's point is past a limit state that must hold.")
