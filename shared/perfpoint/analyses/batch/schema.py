"""The request for a batch."""

from typing import Any

from marshmallow import Schema, ValidationError, fields, post_load, validates_schema

from perfpoint.analyses.inputs.demand import DemandSchema
from perfpoint.analyses.performance_point.schema import AssessmentSchema
from perfpoint.analyses.schema.fields import Flag, Many, Text
from perfpoint.analyses.schema.objects import Json, Request, Tagged, instance, nested

MAX_ITEMS = 500_000
MAX_DEMANDS = 1_000

_WITH_REQUESTS = ("analysis", "name", "requests", "curves")
_DEMAND_NAME = Text("A label for the demand.")


class _Unchecked(Many):
    """A list whose entries are left as they are. The workers check them, so that a bad one fails alone."""

    def __init__(self, description: str) -> None:
        super().__init__(description, fields.Raw(allow_none=True), longest=MAX_ITEMS)

    def _entries(self, value: list[Any], **kwargs: Any) -> list[Any]:
        return value


def _with_name(schema: Any) -> type[Schema]:
    return type(f"Named{schema.__name__}", (schema,), {"__doc__": schema.__doc__, "name": _DEMAND_NAME})


class NamedDemandSchema(Tagged):
    """An earthquake demand, which may have a `name`."""

    type_schemas = {  # noqa: RUF012
        tag: _with_name(schema) for tag, schema in DemandSchema.type_schemas.items()
    }

    def _load(self, data: Any, **kwargs: Any) -> Any:
        # A demand's own rules on which fields go together know nothing of the name.
        if not isinstance(data, dict) or "name" not in data:
            return instance(DemandSchema).load(data)
        try:
            name = _DEMAND_NAME.deserialize(data["name"])
        except ValidationError as error:
            raise ValidationError({"name": error.messages}) from None
        return {"name": name} | instance(DemandSchema).load(without(data, "name"))


class BatchSchema(Request, AssessmentSchema):
    """Many analyses in one job: `requests`, or the performance point of each capacity under each demand."""

    requests = _Unchecked("Whole requests, for any analysis but `batch`.")
    capacities = _Unchecked("The structures, each as a `capacity`. A file stands for every curve in it.")
    demands = Many("The earthquakes.", nested("", NamedDemandSchema), longest=MAX_DEMANDS)
    curves = Flag("Whether each performance point holds the curves to plot.", default=False)

    @validates_schema(pass_original=True)
    def _one_form(self, data: Json, given: Json, **kwargs: Any) -> None:
        if "requests" in data:
            mend = "This does not go with 'requests', each of which has its own fields. Leave it out."
            faults = {key: [mend] for key in given if key not in _WITH_REQUESTS}
        else:
            mend = "Missing. Give 'capacities' and 'demands', or else 'requests'."
            faults = {key: [mend] for key in ("capacities", "demands") if key not in data}
        if faults:
            raise ValidationError(faults)

    @post_load
    def _drop_unused_defaults(self, data: Json, **kwargs: Any) -> Json:
        return {key: data[key] for key in _WITH_REQUESTS if key in data} if "requests" in data else data


def without(fields: Json, *keys: str) -> Json:
    return {key: value for key, value in fields.items() if key not in keys}
