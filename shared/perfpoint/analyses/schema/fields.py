"""Fields whose errors say what they take. All of them load to plain JSON values."""

import math
from collections.abc import Iterable
from typing import Any

from marshmallow import ValidationError, fields, missing, validate

from perfpoint.analyses.schema.quantities import units_in_force
from perfpoint.errors import suggest
from perfpoint.measures import Measure

MAX_MAGNITUDE = 1e30  # far past any physical input, and products of a few stay finite
MAX_NUMBERS = 20_000

_LARGEST_INTEGER = 2**63 - 1  # that a JSON writer takes


def options(description: str, takes: str, default: Any, required: bool) -> dict[str, Any]:
    """The marshmallow arguments that all our fields share."""
    return {
        "required": required,
        "load_default": default,
        "allow_none": False,
        "metadata": {"description": description},
        "error_messages": {
            "required": f"Missing. Give {takes}. {description}".strip(),
            "null": f"Give {takes}, or leave the field out.",
            "invalid": f"Give {takes}.",
        },
    }


def _range(above: float | None, least: float | None, most: float | None) -> tuple[str, validate.Range]:
    limits = {"above": above, "at least": least, "at most": most}
    words = " and ".join(f"{word} {limit:,.10g}" for word, limit in limits.items() if limit is not None)
    low = least if above is None else above
    check = validate.Range(low, most, min_inclusive=above is None, error=f"Must be {words}; found {{input}}.")
    return f" {words}" if words else "", check


class Number(fields.Float):
    """A finite JSON number. `above` excludes its bound; `least` and `most` include theirs.

    With a `measure` it may be text with a unit, which loads as a number in the `units` that apply to it.
    """

    def __init__(
        self,
        description: str = "",
        *,
        default: Any = missing,
        required: bool = False,
        above: float | None = None,
        least: float | None = None,
        most: float | None = None,
        magnitude: float = MAX_MAGNITUDE,
        measure: Measure | None = None,
    ) -> None:
        self.magnitude, self.measure = magnitude, measure
        self._least = max(-magnitude, -math.inf if least is None else least)
        self._above = -math.inf if above is None else above
        self._most = min(magnitude, math.inf if most is None else most)
        words, check = _range(above, least, most)
        check.error = f"{check.error} {description.replace('{', '{{').replace('}', '}}')}".strip()
        super().__init__(validate=check, **options(description, f"a number{words}", default, required))
        if measure:
            self.metadata = {**self.metadata, "x-with-unit": measure.example}

    def admits(self, values: Any) -> Any:
        """Whether a float is one that the field takes, or whether each of an array is."""
        return (values >= self._least) & (values > self._above) & (values <= self._most)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> float:
        if self.measure and isinstance(value, str):
            text, value = value, self.measure.read(value, units_in_force())
            if value is None:
                usual = f'the {self.measure.name} with its unit, such as "{self.measure.example}"'
                raise ValidationError(f"Give a number, or {usual}; found {text!r:.40}.")
        largest = {float: self.magnitude, int: _LARGEST_INTEGER}.get(type(value))
        if largest is None or not abs(value) <= largest:
            raise self.make_error("invalid")
        return float(value)


class Count(fields.Integer):
    """A whole number within inclusive bounds."""

    def __init__(
        self,
        description: str = "",
        *,
        default: Any = missing,
        required: bool = False,
        least: int = 0,
        most: int = 2**31,
    ) -> None:
        words, check = _range(None, least, most)
        shared = options(description, f"a whole number{words}", default, required)
        super().__init__(strict=True, validate=check, **shared)


class Flag(fields.Boolean):
    """JSON's true or false, and nothing that merely resembles them."""

    def __init__(self, description: str = "", *, default: Any = missing) -> None:
        super().__init__(**options(description, "true or false", default, False))

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> bool:
        if not isinstance(value, bool):
            raise self.make_error("invalid")
        return value


class Text(fields.String):
    """A short, non-empty string."""

    def __init__(
        self, description: str = "", *, default: Any = missing, required: bool = False, longest: int = 200
    ) -> None:
        check = validate.Length(1, longest, error="Give from {min} to {max} characters.")
        super().__init__(validate=check, **options(description, "text", default, required))


class Choice(fields.Field[Any]):
    """One of a few names or whole numbers, in any letter case."""

    def __init__(
        self,
        description: str,
        choices: Iterable[str | int],
        *,
        default: Any = missing,
        required: bool = False,
    ) -> None:
        self.choices = {str(choice).lower(): choice for choice in choices}
        self.names = [str(choice) for choice in self.choices.values()]
        shared = options(description, f"one of: {', '.join(self.names)}", default, required)
        super().__init__(validate=validate.OneOf(list(self.choices.values())), **shared)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str | int:
        if str(value).lower() not in self.choices:
            raise ValidationError(f"Unknown value {value!r:.60}. {suggest(value, self.names)}")
        return self.choices[str(value).lower()]


class Many(fields.List[Any]):
    """A list of bounded length. The length is checked first, so that a huge list is refused at once."""

    def __init__(
        self,
        description: str,
        item: fields.Field[Any],
        *,
        default: Any = missing,
        required: bool = False,
        shortest: int = 1,
        longest: int,
    ) -> None:
        message = f"Give a list of {shortest:,} to {longest:,} entries."
        self.length = validate.Length(shortest, longest, error=message)
        super().__init__(item, validate=self.length, **options(description, "a list", default, required))

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> list[Any]:
        if not isinstance(value, list):
            raise self.make_error("invalid")
        self.length(value)
        return self._entries(value, **kwargs)

    def _entries(self, value: list[Any], **kwargs: Any) -> list[Any]:
        return super()._deserialize(value, None, None, **kwargs)


class Numbers(Many):
    """A list of finite numbers. With `single`, one bare number is taken too, and stays bare."""

    def __init__(
        self,
        description: str = "",
        *,
        default: Any = missing,
        required: bool = False,
        shortest: int = 1,
        longest: int = MAX_NUMBERS,
        single: bool = False,
        measure: Measure | None = None,
        **bounds: float,
    ) -> None:
        self.single, self._measure = single, measure
        self._item = item = Number("", required=False, measure=measure, **bounds)
        super().__init__(
            description, item, default=default, required=required, shortest=shortest, longest=longest
        )
        self.validators = [] if single else self.validators

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        if self.single and not isinstance(value, list):
            return self.inner.deserialize(value)
        return super()._deserialize(value, attr, data, **kwargs)

    def _entries(self, value: list[Any], **kwargs: Any) -> list[Any]:
        # Checking the extremes is 30 times faster than checking each; a fault takes the slow way.
        if value and (kinds := set(map(type, value))) <= {int, float}:
            low, high = min(value), max(value)
            fits = int not in kinds or max(-low, high) <= _LARGEST_INTEGER
            if fits and self._item.admits(low) and self._item.admits(high) and math.isfinite(sum(value)):
                return list(map(float, value))
        loaded = super()._entries(value, **kwargs)
        if self._measure and any(isinstance(each, str) for each in value):
            _refuse_bare(value, self._measure)
        return loaded


def _refuse_bare(values: list[Any], measure: Measure) -> None:
    """Among numbers that carry their units, one that does not is unlikely to be meant as SI."""
    units = units_in_force()
    if measure.fixed or any(getattr(units, quantity) for quantity in measure.powers):
        return
    message = f'Other numbers in this list have units. Give this one its own, such as "{measure.example}".'
    for index, value in enumerate(values):
        if value and not isinstance(value, str):
            raise ValidationError({index: [message]})
