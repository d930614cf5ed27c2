"""A demand spectrum: its parameters as they were understood, and its ordinates."""

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.display import GRAVITY, PERCENT, RATIO, SECONDS, Display, Unit
from perfpoint.report.table import Column, Table, facts

_IN_G = Unit("g")  # code parameters are in g already

_KNOWN = {
    "ag": ("ag", _IN_G),
    "pga": ("Peak ground acceleration", _IN_G),
    "pgv": ("Peak ground velocity", Unit("m/s")),
    "pgd": ("Peak ground displacement", Unit("m")),
    "ca": ("CA", _IN_G),
    "cv": ("CV", Unit("g·s")),
    "sds": ("SDS", _IN_G),
    "sd1": ("SD1", _IN_G),
    "z": ("Z", _IN_G),
    "f0": ("F0", RATIO),
    "dampings": ("Tabulated at dampings", PERCENT),
    "s": ("Soil factor S", RATIO),
    "tb": ("Start of the plateau, TB", SECONDS),
    "tc": ("End of the plateau, TC", SECONDS),
    "td": ("TD", SECONDS),
    "tl": ("TL", SECONDS),
    "tc_star": ("TC*", SECONDS),
    "behaviour_factor": ("Behaviour factor q", RATIO),
}


def demand_table(demand: Json) -> Table:
    values = demand["parameters"]
    quantities = [Column("Spectrum", "type")]
    for key in values:
        label, unit = _KNOWN.get(key, (key.replace("_", " ").capitalize(), RATIO))
        quantities.append(Column(label, key, unit))
    return facts("demand", "The demand", values | {"type": demand["type"]}, quantities)


def spectrum_table(name: str, title: str, spectrum: Json, display: Display, stride: int = 1) -> Table:
    units = {"periods": ("Period", SECONDS), "sa": ("Sa", GRAVITY), "sd": ("Sd", display.length)}
    return Table(
        name, title, [(label, spectrum[key][::stride], unit) for key, (label, unit) in units.items()]
    )
