"""Write docs/fields.md from the schema: `uv run python scripts/write_reference.py`."""

from pathlib import Path

from engine.scenario.columns import Column, columns
from engine.scenario.schema import GROUPS, TABLES, Heading
from engine.scenario.values import Trapezoid

PAGE = Path(__file__).resolve().parents[1] / "docs" / "fields.md"

_KINDS = {float: "number", int: "whole number", bool: "true or false", str: "text", tuple: "list", Trapezoid: "fuzzy"}


def reference() -> str:
    lines = [
        "# Fields",
        "",
        "Every field of [scenario format 1](format.md). `scripts/write_reference.py` writes this page from the schema.",
        '"Money" is the scenario\'s currency.',
    ]
    for name, record in {"Top level": Heading, **GROUPS, **TABLES}.items():
        lines += ["", f"## {name}", "", str(record.__doc__), ""]
        lines += ["| Field | Value | Unit | If blank | Meaning |", "|---|---|---|---|---|"]
        lines += [_row(column) for column in columns(record).values()]
    return "\n".join(lines) + "\n"


def _row(column: Column) -> str:
    value = ", ".join(column.choices) or _KINDS[column.type]
    if column.high is not None or column.above is not None:
        value += f" {column.range}"
    if column.usual:
        low, high = column.usual
        value += f", usually {f'{low:g}' if low else 'up'} to {high:,g}"
    default = f"{column.default:g}" if isinstance(column.default, float) else str(column.default)
    blank = "**required**" if column.required else column.blank or (default.lower() if column.type is bool else default)
    return f"| `{column.name}` | {value} | {column.unit} | {blank} | {column.help} |"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
