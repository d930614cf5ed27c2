"""Validation in bulk. What many items share goes through its schema once, and then only their own numbers.

None means that an item must be run alone, which tells its fault.
"""

from collections.abc import Callable
from typing import Any

from marshmallow import ValidationError

from perfpoint import analyses
from perfpoint.analyses.inputs.capacity import CapacitySchema
from perfpoint.analyses.performance_point.schema import PerformancePointSchema, StructureSchema
from perfpoint.analyses.schema.fields import Number, Numbers
from perfpoint.analyses.schema.objects import Json, instance, load, without
from perfpoint.errors import InvalidInput
from perfpoint.results.entry import to_json

ANY_CURVE = {"sd": [0, 1, 2], "sa": [0, 1, 1]}
_NUMERIC = {int, float}
_FAULTS = (InvalidInput, ValidationError, TypeError, ValueError, OverflowError)  # the last three: no JSON


class Checker:
    def __init__(self) -> None:
        self._seen: dict[bytes, Json] = {}
        self._fields = instance(CapacitySchema).load_fields
        self._numbers = {name for name, field in self._fields.items() if isinstance(field, Number | Numbers)}

    def capacity(self, given: Any) -> Json | None:
        """As `StructureSchema` loads it."""
        if not isinstance(given, dict):
            return None
        try:
            own, shape = {}, {}
            for key, value in given.items():
                # Text may be a quantity, which depends on the units beside it.
                kinds = set(map(type, value)) if type(value) is list else {type(value)}
                if key in ("name", "curve") or (key in self._numbers and kinds <= _NUMERIC):
                    own[key] = self._fields[key].deserialize(value)
                    shape[key] = len(value) if type(value) is list else 0
            form = [shape, without(given, *own)]
            return self._once(form, lambda: load(StructureSchema, given)) | own
        except _FAULTS:
            return None

    def options(self, request: Any) -> Json | None:
        """A performance point as `validate` loads it, less its name and capacity. Equals are one object."""
        if not isinstance(request, dict) or request.get("analysis") != "performance-point":
            return None
        try:
            if "name" in request:
                to_json(instance(PerformancePointSchema).load_fields["name"].deserialize(request["name"]))
            shared = without(request, "name", "capacity")
            whole = shared | {"capacity": ANY_CURVE}
            return self._once(shared, lambda: without(analyses.validate(whole), "capacity"))
        except _FAULTS:
            return None

    def _once(self, form: Any, loaded: Callable[[], Json]) -> Json:
        if (key := to_json(form)) not in self._seen:
            self._seen[key] = loaded()
        return self._seen[key]
