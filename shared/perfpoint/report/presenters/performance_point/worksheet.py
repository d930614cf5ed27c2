"""The calculation sheet of one method, and the steps that all methods share.

Accelerations are in g, damping in percent, and lengths in the display unit.
"""

from perfpoint.analyses.schema.objects import Json
from perfpoint.report.display import GRAVITY, PERCENT, RATIO, Display, Unit
from perfpoint.report.formula import Sheet
from perfpoint.report.presenters.performance_point.answers import Answer

THESIS = "Guyader 2003"


class Worksheet(Sheet):
    def __init__(self, answer: Answer, result: Json, display: Display) -> None:
        super().__init__(display)
        self.point, self.options = answer.point, answer.options
        self.capacity, self.demand = result["capacity"], result["demand"]
        self.yielded = self.point["ductility"] > 1
        self.length, self.area = display.length, GRAVITY.times(display.length)
        place = "Performance point" if answer.entry["point"] else "End of the curve"
        self.show(f"{place}: displacement", "dp", "sd", self.length, clause="the capacity")
        self.show(f"{place}: acceleration", "ap", "sa", GRAVITY, clause="the capacity")
        self.know("ζ0", self.capacity["damping"], PERCENT)

    def show(
        self, label: str, symbol: str, field: str, unit: Unit = RATIO, formula: str = "", clause: str = ""
    ) -> None:
        """Add a step whose result is a field of the point."""
        self.add(label, symbol, self.point[field], unit, formula, clause)

    def fit_end(self, clause: str) -> tuple[str, str]:
        """Add where the bilinear fit ends and the area that it matches, and return that end's symbols."""
        end = ("{dp}", "{ap}")
        if self.point["fit_sd"] != self.point["sd"]:
            self.show(
                "The fit ends at the curve's peak: displacement", "dm", "fit_sd", self.length, clause=clause
            )
            self.show(
                "The fit ends at the curve's peak: acceleration", "am", "fit_sa", GRAVITY, clause=clause
            )
            end = ("{dm}", "{am}")
        self.show("Area under the curve up to there", "Ea", "area", self.area, clause="the capacity")
        return end

    def second_slope(self, d: str, a: str, clause: str = "") -> None:
        """Add α for a fit that ends at (d, a). Just past yield it rounds to 0/0, and is only quoted."""
        clear = self.point["fit_sd"] > 1.001 * self.point["yield_sd"]
        formula = f"({a} / {{ay}} − 1) / ({d} / {{dy}} − 1)" if clear else ""
        self.show("Second slope ratio", "α", "alpha", RATIO, formula, clause)

    def compare(self) -> None:
        ratio = self.point["demand_sd"] / self.point["sd"]
        self.add("Demand over capacity", "Sd/dp", ratio, formula="{Sd} / {dp}")

    def to_the_building(self) -> None:
        if "roof_displacement" in self.point:
            self.know("Γ", self.capacity["participation_factor"])
            self.show(
                "Roof displacement", "u", "roof_displacement", self.length, "{Γ} × {dp}", f"{THESIS} eq. 5.2"
            )
        if "base_shear" in self.point:
            self.know("M*", self.capacity["effective_mass"], self.display.mass)
            self.weigh("Effective weight", "W*", self.capacity["effective_mass"], "M*")
            self.show("Base shear", "V", "base_shear", self.display.force, "{W*} × {ap}", f"{THESIS} eq. 5.1")
