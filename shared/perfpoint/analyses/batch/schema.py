"""The request for a batch."""

from typing import Any

from marshmallow import Schema, ValidationError, fields, missing, post_load, validates_schema

from perfpoint.analyses.inputs.demand import DemandSchema
from perfpoint.analyses.inputs.limit_states import MAX_LIMIT_STATES
from perfpoint.analyses.inputs.tables import Label, sheet_field
from perfpoint.analyses.inputs.units import units_field
from perfpoint.analyses.performance_point.schema import AssessmentSchema
from perfpoint.analyses.schema.fields import Flag, Many, Text, options
from perfpoint.analyses.schema.objects import Json, Request, Strict, Tagged, instance, nested, without

MAX_ITEMS = 500_000
MAX_DEMANDS = 1_000

KEEPS_RECORDS = "A batch keeps no records. Run that structure alone to export its records."

OWN_FIELDS = ("analysis", "name", "project", "summary_only", "capacities", "demands", "inventory", "demand")
"""The others are the options that every item shares."""

_WITH_REQUESTS = ("analysis", "name", "project", "summary_only", "requests", "curves")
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


class LimitColumnSchema(Strict):
    """A limit state that each building has its own value of."""

    name = Text("What the limit is called.", required=True)
    sd = Label("The column that holds it as a spectral displacement.")
    roof_displacement = Label("The column that holds it as a roof displacement.")

    @validates_schema
    def _one_measure(self, data: Json, **kwargs: Any) -> None:
        if ("sd" in data) == ("roof_displacement" in data):
            raise ValidationError("Give just one of: sd, roof_displacement.")


def _object(description: str, **inner: Any) -> fields.Dict:
    return fields.Dict(keys=fields.String(), **inner, **options(description, "an object", missing, False))


class InventorySchema(Strict):
    """A CSV or XLSX file with a row for each building. A column is named by its heading, or its number."""

    file = Text("The file.", required=True, longest=4096)
    sheet = sheet_field()
    units = units_field()
    columns = _object(
        "The column of each quantity that the headings do not settle: `name`, `curve`, a point such as "
        "`yield_sd`, a field of a capacity, or a parameter of the `demand`.",
        values=Label(""),
    )
    limit_states = Many(
        "The columns of limits that the headings do not settle.",
        nested("", LimitColumnSchema),
        longest=MAX_LIMIT_STATES,
    )
    carry = Many(
        "Columns that are only carried into the results, whatever their headings.", Label(""), longest=200
    )
    capacity = _object("Fields of a capacity that all the curves given by their points share.")


class BatchSchema(Request, AssessmentSchema):
    """Many analyses in one job: `requests`, each capacity under each demand, or an inventory of buildings."""

    requests = _Unchecked("Whole requests, for any analysis but `batch`.")
    capacities = _Unchecked(
        "The structures, each as a `capacity`. A file stands for every curve in it. "
        "With an `inventory`, the library of curves that its rows name."
    )
    demands = Many("The earthquakes.", nested("", NamedDemandSchema), longest=MAX_DEMANDS)
    inventory = nested("A table of buildings, each with its own curve, site and limits.", InventorySchema)
    demand = _object("With an `inventory`: the demand, less the parameters that its columns give.")
    curves = Flag("Whether each performance point holds the curves to plot.", default=False)
    summary_only = Flag("Keep each item's verdict and main figures, and not its whole result.", default=False)

    @validates_schema(pass_original=True)
    def _one_form(self, data: Json, given: Json, **kwargs: Any) -> None:
        if "requests" in data:
            mend = "This does not go with 'requests', each of which has its own fields. Leave it out."
            faults = {key: mend for key in given if key not in _WITH_REQUESTS}
        elif "inventory" in data:
            mend = "An inventory takes one 'demand'. For several earthquakes, add 'hazard_levels'."
            faults = {"demands": mend} if "demands" in data else {}
            if "demand" not in data:
                example = '{"type": "ec8", "spectrum_type": 1}'
                faults["demand"] = f"Missing. Give what the buildings' spectra share, such as {example}."
        else:
            mend = "Missing. Give 'capacities' and 'demands', or else 'requests', or an 'inventory'."
            faults = {key: mend for key in ("capacities", "demands") if key not in data}
            if "demand" in data:
                faults["demand"] = "This goes with an 'inventory'. List the earthquakes in 'demands'."
        if data["summary_only"]:
            mend = "A summary has no room for this. Leave out one of it and 'summary_only'."
            faults |= {key: mend for key in ("curves", "retrofit") if data[key]}
        if faults:
            raise ValidationError(faults)
        if keeps_records(data):
            raise ValidationError({"verify": {"keep_records": [KEEPS_RECORDS]}})

    @validates_schema
    def _objectives_are_named(self, data: Json, **kwargs: Any) -> None:
        if "inventory" not in data:  # whose limits are known once it is read
            super()._objectives_are_named(data, **kwargs)

    @validates_schema
    def _risk_class_has_its_pairs(self, data: Json, **kwargs: Any) -> None:
        if "inventory" not in data:
            super()._risk_class_has_its_pairs(data, **kwargs)

    @post_load
    def _drop_unused_defaults(self, data: Json, **kwargs: Any) -> Json:
        return {key: data[key] for key in _WITH_REQUESTS if key in data} if "requests" in data else data


def keeps_records(request: Json) -> bool:
    return isinstance(verify := request.get("verify"), dict) and bool(verify.get("keep_records"))
