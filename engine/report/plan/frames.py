"""A plan's tables with headings, units and number formats, for people to read."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd

from engine.plan import Plan
from engine.plan.tables import Objectives
from engine.report.style import words
from engine.scenario.files.tabular.csv_text import csv_bytes


class Heading(NamedTuple):
    """`digits` is None for anything but a number. "money" in a unit stands for the currency."""

    label: str
    unit: str = ""
    digits: int | None = None
    adds_up: bool = False


class Table(NamedTuple):
    frame: pd.DataFrame
    digits: dict[str, int]  # by column, for those that hold numbers
    totals: tuple[str, ...] = ()  # the columns that add up

    def cells(self) -> list[list[Any]]:
        """None is a blank."""
        return [[None if pd.isna(value) else value for value in row] for row in self.frame.to_numpy(object)]

    @property
    def labels(self) -> list[str]:
        return [str(label) for label in self.frame.columns]

    def column(self, at: int) -> list[Any]:
        return [row[at] for row in self.cells()]

    def shown(self) -> list[list[str]]:
        places = [self.digits.get(label) for label in self.labels]
        return [
            ["" if v is None else v if n is None else words.number(v, n) for v, n in zip(row, places, strict=True)]
            for row in self.cells()
        ]

    def without(self, *columns: int) -> "Table":
        return self._replace(frame=self.frame.drop(columns=self.frame.columns[list(columns)]))

    def text(self) -> str:
        """For a terminal."""
        return pd.DataFrame(self.shown(), columns=self.frame.columns).to_string(index=False)

    def csv(self) -> bytes:
        return csv_bytes([list(self.frame.columns), *self.cells()])


def objective_digits(currency: str) -> dict[str, int]:
    """The headings of the four objectives."""
    return {words.heading(name, currency): 3 * (name == "social") for name in OBJECTIVES}


def objective_cells(objectives: Objectives | None) -> list[float | None]:
    return [getattr(objectives, name, None) for name in OBJECTIVES]


OBJECTIVES = ("profit", "co2", "social", "lost_demand")
_PERIOD = Heading("Period")
_COST = Heading("Cost", "money", 0, True)
_HEADINGS: dict[str, dict[str, Heading]] = {
    "sites": {
        "site": Heading("Site"),
        "leased": Heading("Leased"),
        "lease_cost": Heading("Cost", "money", 0),
        "cut": Heading("Cut", "m³", 0),
        "share_used": Heading("Used", "%", 0),
    },
    "flows": {
        "period": _PERIOD,
        "origin": Heading("From"),
        "destination": Heading("To"),
        "cargo": Heading("Cargo"),
        "quantity": Heading("Quantity", "m³, or t of fuel", 1),
        "loads": Heading("Loads", "", 1, True),
    },
    "assignments": {
        "machine": Heading("Machine"),
        "unit": Heading("Unit", "", 0),
        "rented": Heading("Rented"),
        "period": _PERIOD,
        "site": Heading("Site"),
        "regular_hours": Heading("Regular", "h", 1, True),
        "overtime_hours": Heading("Overtime", "h", 1, True),
    },
    "orders": {
        "period": _PERIOD,
        "supplier": Heading("Supplier"),
        "quantity": Heading("Order", "t", 1, True),
        "share": Heading("Share of period", "%", 0),
        "tier": Heading("Tier", "", 0),
        "price": Heading("Price", "money/t", 2),
        "cost": _COST,
        "saving": Heading("Saving against tier 1", "money", 0, True),
    },
    "trucks": {
        "cargo": Heading("Cargo"),
        "period": _PERIOD,
        "loads": Heading("Loads", "", 1, True),
        "owned": Heading("Owned", "", 0),
        "hired": Heading("Hired", "", 0),
        "idle_owned": Heading("Idle, owned", "", 0),
        "idle_hired": Heading("Idle, hired", "", 0),
        "tier": Heading("Tier", "", 0),
        "price": Heading("Price", "money", 0),
        "cost": _COST,
    },
    "production": {
        "plant": Heading("Plant"),
        "product": Heading("Product"),
        "period": _PERIOD,
        "intake": Heading("Intake", "m³", 0, True),
        "made": Heading("Made", "m³", 0, True),
        "capacity": Heading("Capacity", "m³", 0),
        "extra_capacity": Heading("Extra capacity", "m³", 0, True),
        "stock": Heading("Stock", "m³", 0),
        "extra_room": Heading("Extra room", "m³", 0),
    },
    "demand": {
        "customer": Heading("Customer"),
        "product": Heading("Product"),
        "period": _PERIOD,
        "target": Heading("Target", "m³", 1, True),
        "shipped": Heading("Met", "m³", 1, True),
        "lost": Heading("Lost", "m³", 1, True),
    },
    "revenue": {"item": Heading("Product"), "amount": Heading("Revenue", "money", 0, True)},
    "costs": {"item": Heading("Item"), "amount": _COST},
    "emissions": {"item": Heading("Source"), "amount": Heading("CO₂", "kg", 0, True)},
}
_KEYWORDS = ("cargo", "product", "item")


def table(plan: Plan, name: str, **matching: str | None) -> Table:
    """One of the plan's tables, or those of its rows whose fields have the given values. None matches any."""
    rows = [row for row in getattr(plan, name) if all(v in (None, getattr(row, key)) for key, v in matching.items())]
    columns, digits, totals = {}, {}, []
    for field, heading in _HEADINGS[name].items():
        unit = heading.unit.replace("money", plan.scenario.currency)
        label = f"{heading.label} ({unit})" if unit else heading.label
        columns[label] = _column(field, heading, (getattr(row, field) for row in rows))
        if heading.digits is not None:
            digits[label] = 0 if field == "loads" and plan.scenario.settings.whole_loads else heading.digits
        totals += [label] * heading.adds_up
    return Table(pd.DataFrame(columns), digits, tuple(totals))


def _column(field: str, heading: Heading, values: Iterable[Any]) -> "pd.Series[Any]":
    if heading.digits is not None:
        return pd.Series(list(values), dtype=float) * (100 if heading.unit == "%" else 1)
    answers = {True: "Yes", False: "No"}
    return pd.Series([words.title(v) if field in _KEYWORDS else answers.get(v, v) for v in values], dtype=str)
