"""A method's curves for the acceleration-displacement diagram."""

import numpy as np

from perfpoint.arrays import Array
from perfpoint.demand.base import Demand
from perfpoint.methods.base import Point
from perfpoint.methods.multipliers import multipliers
from perfpoint.methods.search import Search

Curve = dict[str, Array | list[float]]

_LOCUS_POINTS = 120


def plot_periods(demand: Demand, longest: float, *exact: float) -> Array:
    """Periods that draw a spectrum well up to `longest`, with its corners and the `exact` ones among them."""
    periods = np.union1d(np.geomspace(0.02, longest, 120), [*exact, *demand.corners])
    return periods[(periods > 1e-3) & (periods <= longest) & demand.covers(periods)]


def bilinear_fit(point: Point) -> Curve:
    """The idealised curve, up to the point."""
    yielded = point["ductility"] > 1
    end_sd = max(point["sd"], point["yield_sd"])
    end_sa = point["yield_sa"] * (1 + point["alpha"] * (point["ductility"] - 1))
    corners = [(0.0, 0.0), (point["yield_sd"], point["yield_sa"]), (end_sd, end_sa)][: 3 if yielded else 2]
    return {"sd": [sd for sd, _ in corners], "sa": [sa for _, sa in corners]}


def reduced_demand(search: Search, point: Point, longest: float) -> Curve:
    """The demand at the point's ductility: where structures of other periods and this shape would stop.

    For `atc40` this is the reduced spectrum, for `madrs` the MADRS, and for `n2` the inelastic spectrum.
    """
    own = point["initial_period"]
    corners = (corner * own / point["effective_period"] for corner in search.demand.corners)
    periods = plot_periods(search.demand, max(longest, own), own, *corners)
    stretch = (periods / own) ** 2
    fit = search.method.idealise(search.capacity, np.array([point["sd"]])).scaled(stretch, np.ones(1))
    factor = multipliers(search.method, fit, search.demand, point["sd"] * stretch)
    known = search.demand.covers(periods * point["effective_period"] / own)
    return {"sd": (point["sd"] * stretch / factor)[known], "sa": (point["sa"] / factor)[known]}


def locus(search: Search) -> Curve:
    """The locus of performance points (D, D·a/d) over the trials. Guyader (2003) section 5.1, step 9."""
    capacity = search.capacity
    sd = np.geomspace(capacity.start, capacity.end, _LOCUS_POINTS)
    estimate = search.method.assess(search.method.idealise(capacity, sd), search.demand)
    demanded = np.broadcast_to(estimate.displacement, sd.shape)
    known = search.demand.covers(np.broadcast_to(estimate.period, sd.shape))
    return {"sd": demanded[known], "sa": (demanded * capacity.at(sd)[0] / sd)[known]}
