"""The steps of the methods that read the spectrum at an effective period and damping."""

from collections.abc import Callable

from perfpoint.report.display import GRAVITY, PERCENT, RATIO, SECONDS
from perfpoint.report.presenters.performance_point import ordinates
from perfpoint.report.presenters.performance_point.worksheet import THESIS, Worksheet

Steps = Callable[[Worksheet], None]

# Guyader (2003) Table F.7: κ, and the floors on SRA and SRV.
_BEHAVIOURS = {
    "A": ("min(1, 1.13 − 0.51 × {β0} / 63.662)", 0.33, 0.50),
    "B": ("min(0.67, 0.845 − 0.446 × {β0} / 63.662)", 0.44, 0.56),
    "C": ("", 0.56, 0.67),
}


def linearised(yielding: Steps, elastic_period: str = "{T0}") -> Steps:
    """A method's whole sheet, from its steps for a structure that has yielded."""

    def steps(sheet: Worksheet) -> None:
        _fit(sheet)
        if sheet.yielded:
            yielding(sheet)
        else:
            _effective(sheet, (elastic_period, ""), ("{ζ0}", ""))
            _read(sheet)

    return steps


def _fit(sheet: Worksheet) -> None:
    point, length, clause = sheet.point, sheet.length, f"{THESIS} 5.1"
    sheet.fit_end(clause)
    slope = "secant at 0.6Vy" if sheet.options["first_slope"] == "secant" else "steepest from the origin"
    sheet.add(
        f"First slope: the {slope}",
        "k",
        point["yield_sa"] / point["yield_sd"],
        GRAVITY.per(length),
        clause="the capacity",
    )
    sheet.show("Initial period", "T0", "initial_period", SECONDS, "2π / √({k} × {g})", clause)
    if sheet.yielded:
        areas = "(2 × {Ea} − {ap} × {dp}) / ({k} × {dp} − {ap})"
        sheet.show("Yield displacement, by equal areas", "dy", "yield_sd", length, areas, clause)
        sheet.show("Yield acceleration", "ay", "yield_sa", GRAVITY, "{k} × {dy}")
        sheet.show("Ductility", "μ", "ductility", RATIO, "{dp} / {dy}", f"{THESIS} eq. 5.4")
        sheet.second_slope("{dp}", "{ap}", f"{THESIS} eq. 5.5")
    else:
        sheet.show("Elastic: 2·Ea is within 2% of ap·dp, or gives no yield point before dp", "μ", "ductility")
    sheet.show("Secant period", "Tsec", "secant_period", SECONDS, "2π × √({dp} / ({ap} × {g}))", clause)


def _effective(sheet: Worksheet, period: tuple[str, str], damping: tuple[str, str]) -> None:
    """Add the effective period and damping, each from its formula and its clause."""
    formula, value = damping[0], sheet.point["effective_damping"]
    formula = f"min({formula}, 95)" if value >= 0.95 else f"max({formula}, 0)" if value <= 0 else formula
    sheet.show("Effective period", "Teff", "effective_period", SECONDS, *period)
    sheet.show("Effective damping", "ζeff", "effective_damping", PERCENT, formula, damping[1])


def _read(sheet: Worksheet, reduction: Callable[[], tuple[str, str]] | None = None) -> None:
    """Add the demand at the effective period, under the spectrum's own damping rule or the method's."""
    sa = ordinates.as_acceleration(sheet)
    if reduction:
        ordinates.five_percent(sheet, "{Teff}")
        ordinates.damped(sheet, sa, *reduction())
    else:
        ordinates.by_own_rule(sheet, "{Teff}", "{ζeff}", sa)
    sheet.show("Demanded displacement", "Sd", "demand_sd", sheet.length, ordinates.as_displacement("{Teff}"))


def _modification(sheet: Worksheet) -> None:
    label = "Factor on Sa that draws the MADRS"
    sheet.show(label, "M", "modification_factor", RATIO, "({Teff} / {Tsec})²", f"{THESIS} eq. 2.16")


def atc40(sheet: Worksheet) -> None:
    behaviour = sheet.options.get("behaviour", "C")
    kappa, least_sra, least_srv = _BEHAVIOURS[behaviour]
    loop = "min(63.662 × max({ay} / {ap} − {dy} / {dp}, 0), 45)"
    sheet.show("Hysteretic damping", "β0", "hysteretic_damping", PERCENT, loop, f"{THESIS} eq. F.4")
    sheet.show(f"Factor for behaviour type {behaviour}", "κ", "kappa", RATIO, kappa, "ATC-40 Table 8-1")
    _effective(sheet, ("{Tsec}", f"{THESIS} F.1.1"), ("{ζ0} + {κ} × {β0}", f"{THESIS} eq. F.3"))
    if "sra" not in sheet.point:  # a record's spectrum is computed at each damping
        _read(sheet)
        return
    sra, srv = f"max({ordinates.sra('{ζeff}')}, {least_sra})", f"max({ordinates.srv('{ζeff}')}, {least_srv})"
    sheet.show("Reduction on the plateau", "SRA", "sra", RATIO, sra, f"{THESIS} eq. F.5; ATC-40 Table 8-2")
    sheet.show("Reduction beyond it", "SRV", "srv", RATIO, srv, f"{THESIS} eq. F.6; ATC-40 Table 8-2")
    _read(
        sheet,
        lambda: (ordinates.reduced_by_sra_and_srv(sheet, "{Teff}", "{SRA}", "{SRV}"), f"{THESIS} Fig. F.1"),
    )


def _excess(sheet: Worksheet) -> str:
    """μ − 1, for a method that holds its parameters past a ductility of 10."""
    return "(min({μ}, 10) − 1)" if sheet.point["ductility"] > 10 else "({μ} − 1)"


def madrs(sheet: Worksheet) -> None:
    coefficients, m = sheet.point["coefficients"], _excess(sheet)
    cubic, far = (
        sheet.point["ductility"] < coefficients["corner_ductility"],
        sheet.options["motion"] == "far-field",
    )
    source = "the request" if "coefficients" in sheet.options else f"{THESIS} Table 3.{2 if far else 3}"
    for letter in "ABEF" if cubic else "CDGH":
        sheet.add(
            f"Coefficient of the {'damping' if letter < 'E' else 'period'}",
            letter,
            coefficients[letter],
            clause=source,
        )
    added = f"{{A}} × {m}² + {{B}} × {m}³" if cubic else f"{{C}} + {{D}} × {m}"
    ratio = f"(1 + {{E}} × {m}² + {{F}} × {m}³)" if cubic else f"(1 + {{G}} + {{H}} × {m})"
    if sheet.point["effective_period"] <= 0.1 * sheet.point["initial_period"]:
        ratio = f"max({ratio}, 0.1)"
    equation = (5 if far else 9) + (not cubic)
    _effective(
        sheet,
        (f"{{T0}} × {ratio}", f"{THESIS} eq. 3.{equation + 2}"),
        (f"{{ζ0}} + {added}", f"{THESIS} eq. 3.{equation}"),
    )
    _modification(sheet)
    _read(sheet)


def fema440(sheet: Worksheet) -> None:
    m, ductility = "({μ} − 1)", sheet.point["ductility"]
    branch = (ductility >= 4) + (ductility > 6.5)
    ratio, added = [
        (f"1 + 0.20 × {m}² − 0.038 × {m}³", f"4.9 × {m}² − 1.1 × {m}³"),
        (f"1.28 + 0.13 × {m}", f"14.0 + 0.32 × {m}"),
        (
            f"1 + 0.89 × (√({m} / (1 + 0.05 × ({{μ}} − 2))) − 1)",
            f"19 × (0.64 × {m} − 1) / (0.64 × {m})² × ({{Teff}} / {{T0}})²",
        ),
    ][branch]
    _effective(
        sheet,
        (f"{{T0}} × ({ratio})", f"FEMA 440 eq. 6-{10 + branch}"),
        (f"{{ζ0}} + {added}", f"FEMA 440 eq. 6-{4 + branch}"),
    )
    _modification(sheet)
    if "b" not in sheet.point:  # a record's spectrum is computed at each damping
        _read(sheet)
        return
    sheet.show("Damping factor", "B", "b", RATIO, "4 / (5.6 − ln({ζeff}))", "FEMA 440 eq. 6-17")
    _read(
        sheet,
        lambda: (ordinates.reduced(sheet, "{Teff}", "1 / {B}").replace("× 1 /", "/"), "FEMA 440 eq. 6-16"),
    )


def calibrated(sheet: Worksheet) -> None:
    source = "the request" if "coefficients" in sheet.options else "perfpoint's fit"
    for name, value in sheet.point["coefficients"].items():
        sheet.add("Coefficient", name, value, clause=source)
    mu = "min({μ}, 10)" if sheet.point["ductility"] > 10 else "{μ}"
    y = f"(1 − 1 / {mu})"
    for label, symbol, field, u in (
        ("first", "T1", "shortest_period", 0.1),
        ("fifth", "T5", "longest_period", 0.9),
    ):
        sheet.show(
            f"Period of the {label} oscillator",
            symbol,
            field,
            SECONDS,
            f"{{T0}} × {mu}^({u} × {{a}} × {y}^{{p}})",
        )
    middle = f"{{T0}} × {mu}^(0.5 × {{a}} × {y}^{{p}})", f"{{ζ0}} + 25 × tanh(0.25 × {{b}} × {y}^{{q}})"
    _effective(sheet, (middle[0], "the third oscillator"), (middle[1], "the third oscillator"))
    sheet.show(
        "Geometric mean of the five oscillators' damped Sd",
        "Sm",
        "mean_sd",
        sheet.length,
        clause="the spectrum",
    )
    polynomial = f"{{c1}} + {{c2}} × {y} + {{c3}} × {y}² + {{d}} × ln(min(max({{T0}}, 0.1), 2))"
    sheet.show("Correction", "C", "correction", RATIO, f"exp({y} × ({polynomial}))")
    sheet.show("Demanded displacement", "Sd", "demand_sd", sheet.length, "{C} × {Sm}")


def iwan1980(sheet: Worksheet) -> None:
    period, damping = "{T0} × (1 + 0.121 × ({μ} − 1)^0.939)", "{ζ0} + 5.87 × ({μ} − 1)^0.371"
    _effective(sheet, (period, f"{THESIS} eq. 1.30"), (damping, f"{THESIS} eq. 1.31"))
    _read(sheet)


def gulkan_sozen(sheet: Worksheet) -> None:
    _effective(sheet, ("{Tsec}", ""), ("{ζ0} + 20 × (1 − 1 / √({μ}))", f"{THESIS} eq. 1.26"))
    _read(sheet)


def kowalsky(sheet: Worksheet) -> None:
    damping = "{ζ0} + max(100 / π × (1 − (1 − {α}) / √({μ}) − {α} × √({μ})), 0)"
    _effective(sheet, ("{Tsec}", ""), (damping, f"{THESIS} eq. 1.27"))
    _read(sheet)
