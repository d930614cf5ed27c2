"""A demand spectrum's parameters, as they were understood."""

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.display import RATIO, SECONDS, Unit
from perfpoint.report.table import Column, Table, facts

_IN_G = Unit("g")  # code parameters are in g already

_KNOWN = {
    "type": ("Spectrum", RATIO),
    "ag": ("ag", _IN_G),
    "pga": ("Peak ground acceleration", _IN_G),
    "pgv": ("Peak ground velocity", Unit("m/s")),
    "pgd": ("Peak ground displacement", Unit("m")),
    "ca": ("CA", _IN_G),
    "cv": ("CV", Unit("g·s")),
    "sds": ("SDS", _IN_G),
    "sd1": ("SD1", _IN_G),
    "s": ("Soil factor S", RATIO),
    "tb": ("Start of the plateau, TB", SECONDS),
    "tc": ("End of the plateau, TC", SECONDS),
    "td": ("TD", SECONDS),
    "tl": ("TL", SECONDS),
    "tc_star": ("TC*", SECONDS),
    "behaviour_factor": ("Behaviour factor q", RATIO),
}


def demand_table(demand: Json, name: str = "demand", title: str = "The demand") -> Table:
    quantities = []
    for key, value in demand.items():
        if not isinstance(value, dict | list):
            label, unit = _KNOWN.get(key, (key.replace("_", " ").capitalize(), RATIO))
            quantities.append(Column(label, key, unit))
    return facts(name, title, demand, quantities)
