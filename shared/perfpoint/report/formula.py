"""Steps of a calculation: each formula in symbols, again with its numbers put in, and its result.

Both forms come from one template, so they cannot disagree. The result is the analysis's own, and is never
computed here; the tests evaluate each printed formula and compare.
"""

import re
from dataclasses import dataclass

from perfpoint.report.display import RATIO, Display, Unit, number
from perfpoint.units import G

FIGURES = 5  # enough for the differences of near-equal products in a bilinear fit

_SYMBOL = re.compile(r"\{([^}]+)\}")


@dataclass(frozen=True)
class Step:
    label: str
    clause: str
    symbol: str
    formula: str
    """Empty for a value that is read from a curve, a table or the request."""
    numbers: str
    result: str
    unit: str


class Sheet:
    """A calculation sheet. Each step defines a symbol, which later formulas name in braces; so is g."""

    def __init__(self, display: Display) -> None:
        self.display = display
        self.steps: list[Step] = []
        self._shown = {"g": number(G / display.length.size, FIGURES + 1)}

    def add(
        self, label: str, symbol: str, value: float, unit: Unit = RATIO, formula: str = "", clause: str = ""
    ) -> None:
        """Add a step whose result is `value`, in SI. The formula holds in the units of the earlier steps."""
        numbers = _SYMBOL.sub(self._operand, formula)
        self.know(symbol, value, unit)
        symbols = _SYMBOL.sub(r"\1", formula)
        self.steps.append(Step(label, clause, symbol, symbols, numbers, self._shown[symbol], unit.symbol))

    def know(self, symbol: str, value: float, unit: Unit = RATIO) -> None:
        """Define a symbol with no step, for a value that stands among the inputs."""
        self._shown[symbol] = number(value / unit.size, FIGURES)

    def weigh(self, label: str, symbol: str, mass: float, mass_symbol: str) -> None:
        """Add the weight of an earlier step's mass: with accelerations in g, it gives forces in any units."""
        g = number(self.display.mass.size / self.display.weight.size, FIGURES + 1)
        self.add(label, symbol, mass, self.display.weight, f"{{{mass_symbol}}} × {g}")

    def _operand(self, match: re.Match[str]) -> str:
        text = self._shown[match[1]]
        return f"({text})" if "-" in text or "+" in text else text
