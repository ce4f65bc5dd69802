"""The schema's declarations in a form that messages, controls and the reference page can read."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, cast, get_args, get_origin

from pydantic import TypeAdapter
from pydantic.fields import FieldInfo

from engine.scenario.schema import Record


@dataclass(frozen=True)
class Column:
    """One field, under the name that files use."""

    name: str
    label: str
    unit: str
    help: str
    required: bool
    default: Any
    blank: str
    advanced: bool
    usual: tuple[float, float] | None
    type: Any  # float, int, bool, str, tuple, Trapezoid, or a Literal of choices
    low: float | None
    high: float | None
    above: float | None
    adapter: TypeAdapter[Any]

    @property
    def choices(self) -> tuple[str, ...]:
        return get_args(self.type) if get_origin(self.type) is Literal else ()

    @property
    def range(self) -> str:
        """The numbers allowed, in words."""
        if self.above is not None:
            return f"above {self.above:g}"
        if self.low is None:
            return ""
        if self.low == self.high:
            return f"equal to {self.low:g}"
        return f"of {self.low:g} or more" if self.high is None else f"from {self.low:g} to {self.high:g}"


@cache
def columns(record: type[Record]) -> dict[str, Column]:
    """A record's fields, in order."""
    found = (_column(field.alias or name, field, record) for name, field in record.model_fields.items())
    return {column.name: column for column in found}


def _column(name: str, field: FieldInfo, record: type[Record]) -> Column:
    declared: Any = field.rebuild_annotation()
    base, rules = declared, []
    while get_origin(base) is Annotated or type(None) in get_args(base):
        base, *more = get_args(base)
        rules += [rule for item in more for rule in getattr(item, "metadata", [item])]
    bounds = {key: [getattr(rule, key) for rule in rules if hasattr(rule, key)] for key in ("ge", "le", "gt")}
    extra = cast(dict[str, Any], field.json_schema_extra)
    return Column(
        name=name,
        label=field.title or name,
        unit=extra["unit"],
        help=field.description or "",
        required=field.is_required(),
        default=None if field.is_required() else field.default,
        blank=extra["blank"],
        advanced=extra["advanced"],
        usual=extra["usual"],
        type=tuple if get_origin(base) is tuple else base,
        low=max(bounds["ge"], default=None),
        high=min(bounds["le"], default=None),
        above=max(bounds["gt"], default=None),
        adapter=TypeAdapter(declared, config=record.model_config),
    )
