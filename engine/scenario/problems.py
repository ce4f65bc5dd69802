"""Errors and warnings about a scenario, each placed by table, row and field."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any


@dataclass(frozen=True)
class Problem:
    """One fault, and what to do about it. Rows count from 1. `cell` is its place in a workbook or CSV file.

    A `minor` warning is unlikely to change the answer.
    """

    advice: str
    table: str | None = None
    row: int | None = None
    field: str | None = None
    value: str | None = None
    row_name: str | None = None
    cell: str | None = None
    minor: bool = False

    def __str__(self) -> str:
        place = [self.table] if self.table else []
        named = f" ({self.row_name})" if self.row_name else ""
        if self.cell:
            place = [self.cell + named]
        elif self.row is not None:
            place.append(f"row {self.row}{named}")
        if self.field is not None:
            place.append(self.field if self.value is None else f"{self.field} = {self.value}")
        return f"{', '.join(place)}: {self.advice}" if place else self.advice


class ScenarioError(ValueError):
    """A scenario, or a change to one, cannot be used. `problems` holds every reason."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(advice: str) -> ScenarioError:
    """An error about the input as a whole."""
    return ScenarioError([Problem(advice)])


@contextmanager
def gathered(problems: list[Problem]) -> Iterator[None]:
    """Add a ScenarioError's problems to a list instead of raising it."""
    try:
        yield
    except ScenarioError as error:
        problems += error.problems


def shown(value: Any) -> str:
    """A value as a message quotes it: short, and on one line."""
    if isinstance(value, list | tuple):
        text = "[" + ", ".join("…" if isinstance(v, list | dict) else shown(v) for v in value[:9]) + "]"
    elif isinstance(value, dict):
        text = "{…}"
    elif isinstance(value, float):
        text = f"{value:.12g}"
    else:
        text = "(blank)" if value is None else str(value)
    text = "".join(c if c >= " " and not "\x7f" <= c <= "\x9f" else ascii(c)[1:-1] for c in text[:81])
    return text if len(text) <= 80 else text[:79] + "…"


def did_you_mean(word: str, known: Collection[str], likeness: float = 0.6) -> str:
    """A question that offers the nearest known word, or nothing."""
    by_lower_case = {name.lower(): name for name in known}
    near = get_close_matches(word[:80].lower(), by_lower_case, n=1, cutoff=likeness)
    return f' Did you mean "{shown(by_lower_case[near[0]])}"?' if near else ""
