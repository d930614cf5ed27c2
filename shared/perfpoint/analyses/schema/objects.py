"""Schemas for JSON objects: strict ones, tagged unions, and loading either with our errors."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import islice
from typing import Any

from marshmallow import Schema, ValidationError, fields, missing
from marshmallow_oneofschema.one_of_schema import OneOfSchema

from perfpoint.analyses.schema.fields import Text, options
from perfpoint.analyses.schema.quantities import GIVEN_UNITS
from perfpoint.errors import InvalidInput, field_path, suggest

Json = dict[str, Any]

MAX_ERRORS = 50


class Strict(Schema):
    """An object whose unknown fields are errors that suggest the nearest known one."""

    error_messages = {"type": "Give an object."}  # noqa: RUF012

    def load(self, data: Any, **kwargs: Any) -> Any:
        if "units" not in self.load_fields or not isinstance(data, dict):
            return super().load(data, **kwargs)
        outer = GIVEN_UNITS.set(data.get("units"))
        try:
            return super().load(data, **kwargs)
        finally:
            GIVEN_UNITS.reset(outer)

    def handle_error(self, error: ValidationError, data: Any, *, many: bool, **kwargs: Any) -> None:
        if isinstance(data, Mapping) and isinstance(error.messages, dict):
            unknown = (key for key in data if key not in self.load_fields and key in error.messages)
            for key in islice(unknown, MAX_ERRORS):
                error.messages[key] = [f"Unknown field. {suggest(key, self.load_fields)}"]


class _Reference(Text):
    """Text, which a whole number stands for too."""

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str:
        return super()._deserialize(str(value) if type(value) is int else value, attr, data, **kwargs)


class ProjectSchema(Strict):
    """What heads the report."""

    title = Text("The project's title.")
    number = _Reference("The job number.")
    client = Text("Whom the work is for.")
    author = Text("Who made the calculation.")
    checker = Text("Who checks it.")
    revision = _Reference("The calculation's revision.")
    date = Text("The date to print; by default the day on which the report is made.")


class Request(Strict):
    """The fields that every analysis takes."""

    analysis = Text("Which analysis to run.", required=True)
    name = Text("A title for the job and its report.")
    project = fields.Nested(ProjectSchema, **options("What heads the report.", "an object", missing, False))


class Tagged(OneOfSchema):
    """One of several schemas, chosen by `type_field`. Each member declares that field too."""

    type_field_remove = False

    def _load(self, data: Any, *, partial: Any = None, unknown: Any = None, **kwargs: Any) -> Any:
        if not isinstance(data, dict):
            raise ValidationError({"_schema": [f"Give an object with a '{self.type_field}'."]})
        tag = data.get(self.type_field)
        if not isinstance(tag, str) or tag.lower() not in self.type_schemas:
            fault = "Missing." if tag is None else f"Unknown value {tag!r:.60}."
            raise ValidationError({self.type_field: [f"{fault} {suggest(tag or '', self.type_schemas)}"]})
        return instance(self.type_schemas[tag.lower()]).load(data | {self.type_field: tag.lower()})


def nested(
    description: str, schema: type[Schema], *, default: Any = missing, required: bool = False
) -> fields.Nested:
    """A field that holds one object."""
    return fields.Nested(schema, **options(description, "an object", default, required))


@cache
def instance(schema: type[Schema]) -> Schema:
    """One shared instance of a schema: building it costs more than using it."""
    return schema()


def load(schema: type[Schema], data: Any) -> Json:
    """Validated data with its defaults filled in, or `InvalidInput` naming each bad field."""
    try:
        return instance(schema).load(data)
    except ValidationError as error:
        raise InvalidInput(errors=islice(_flatten(error.messages, ""), MAX_ERRORS)) from None


def without(given: Json, *keys: str) -> Json:
    return {key: value for key, value in given.items() if key not in keys}


def _flatten(messages: Any, path: str) -> Iterator[dict[str, str]]:
    if isinstance(messages, dict):
        for key, inner in messages.items():
            step = f"[{key}]" if isinstance(key, int) else "" if key == "_schema" else str(key)[:80]
            yield from _flatten(inner, field_path(path, step))
    elif isinstance(messages, list):
        for inner in messages:
            yield from _flatten(inner, path)
    else:
        yield {"field": path, "message": str(messages)}
