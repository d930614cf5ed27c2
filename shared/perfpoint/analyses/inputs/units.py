"""The `units` object that stands beside typed numbers or a file."""

from typing import Any

from marshmallow import fields

from perfpoint.analyses.schema.fields import Choice
from perfpoint.analyses.schema.objects import Json, Strict, nested
from perfpoint.units import UNITS, Units, unit_name


class Unit(Choice):
    """The name of a unit of one quantity, in any usual spelling."""

    def __init__(self, quantity: str) -> None:
        super().__init__(f"The unit of {quantity}.", UNITS[quantity])
        self.quantity = quantity

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str | int:
        return super()._deserialize(unit_name(self.quantity, str(value)) or value, attr, data, **kwargs)


class UnitsSchema(Strict):
    """Units of the numbers beside this object. Typed numbers whose unit is not named are SI."""

    length = Unit("length")
    force = Unit("force")
    mass = Unit("mass")
    acceleration = Unit("acceleration")


def units_field() -> fields.Nested:
    return nested("Units of the numbers and files beside this field.", UnitsSchema)


def units_of(spec: Json) -> Units:
    """The units named in a loaded object."""
    return Units(**spec.get("units", {}))
