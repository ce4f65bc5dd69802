"""A plan's tables with headings, units and number formats, for people to read."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from types import SimpleNamespace
from typing import Any, NamedTuple

import pandas as pd

from engine.plan import Plan
from engine.plan.decisions import Flow
from engine.plan.tables import Objectives
from engine.report.plan import scope
from engine.report.plan.headings import HEADINGS, Heading
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.chain import Chain, chain_of
from engine.scenario.files.tabular.csv_text import csv_bytes

_NOUNS = ("Site", "Sites", "Sites behind it", "Machine")


class Table(NamedTuple):
    frame: pd.DataFrame
    digits: dict[str, int]  # by column, for those that hold numbers
    totals: tuple[str, ...] = ()  # the columns that add up
    bold: tuple[int, ...] = ()  # the rows that sum up others

    def cells(self) -> list[list[Any]]:
        """None is a blank."""
        return [[None if pd.isna(value) else value for value in row] for row in self.frame.to_numpy(object)]

    @property
    def labels(self) -> list[str]:
        return [str(label) for label in self.frame.columns]

    def is_percent(self, label: str) -> bool:
        return label in self.digits and label.endswith("(%)")

    def column(self, at: int) -> list[Any]:
        return [row[at] for row in self.cells()]

    def shown(self) -> list[list[str]]:
        places = [self.digits.get(label) for label in self.labels]
        return [list(map(_shown, row, places)) for row in self.cells()]

    def without(self, *columns: int) -> "Table":
        return self._replace(frame=self.frame.drop(columns=self.frame.columns[list(columns)]))

    def without_blanks(self) -> "Table":
        """Without the columns in which no row has anything."""
        is_blank = [all(value in (None, "") for value in column) for column in zip(*self.cells(), strict=True)]
        return self.without(*(at for at, blank in enumerate(is_blank) if blank))

    def renamed(self, old: str, new: str) -> "Table":
        digits = {new if label == old else label: places for label, places in self.digits.items()}
        totals = tuple(new if label == old else label for label in self.totals)
        return Table(self.frame.rename(columns={old: new}), digits, totals, self.bold)

    def in_terms(self, scenario: Scenario) -> "Table":
        """With a forest's words in its headings. A file that may be read again keeps the scenario's own."""
        table = self
        for label in _NOUNS:
            if label in self.labels and (new := words.in_terms(scenario, label)) not in self.labels:
                table = table.renamed(label, new)
        return table

    def text(self) -> str:
        """For a terminal."""
        return pd.DataFrame(self.shown(), columns=self.frame.columns).to_string(index=False)

    def csv(self) -> bytes:
        return csv_bytes([list(self.frame.columns), *self.cells()])


def _shown(value: Any, digits: int | None) -> str:
    if isinstance(value, date):
        return words.day(value)
    return "" if value is None else value if digits is None else words.number(value, digits)


def objective_digits(currency: str) -> dict[str, int]:
    """The headings of the four objectives."""
    return {words.heading(name, currency): 3 * (name == "social") for name in OBJECTIVES}


def objective_cells(objectives: Objectives | None) -> list[float | None]:
    return [getattr(objectives, name, None) for name in OBJECTIVES]


OBJECTIVES = ("profit", "co2", "social", "lost_demand")
_CARGO_FIELDS = ("cargo", "product", "assortment")
_FLEET_FIELDS = ("owned", "hired", "idle_owned", "idle_hired", "cost")


def table(plan: Plan, name: str, **matching: str | None) -> Table:
    """One of the plan's tables, or those of its rows whose fields have the given values. None matches any."""
    rows = [row for row in getattr(plan, name) if all(v in (None, getattr(row, key)) for key, v in matching.items())]
    if name == "sites":
        rows.sort(key=lambda site: not site.leased)
    if name == "trucks":
        rows = [replace(row, **dict.fromkeys(_FLEET_FIELDS)) if row.haulier else row for row in rows]
    if name == "flows":
        chain = chain_of(plan.scenario)
        rows = [SimpleNamespace(**vars(row), carrier=_carrier(chain, row)) for row in rows]
    if name == "costs":
        rows = [replace(row, item=words.cost(row)) for row in rows]
    return headed(plan.scenario, name, rows)


def _carrier(chain: Chain, flow: Flow) -> str:
    lane = chain.lanes[flow.origin, flow.destination, flow.cargo]
    return "Train or ship" if lane.by_train else "Truck" if lane.truck else "Supplier"


def headed(scenario: Scenario, name: str, rows: Sequence[Any]) -> Table:
    """Where the rows' units differ, a column states them, and their quantities have no total."""
    headings = {field: heading for field, heading in HEADINGS[name].items() if heading.when(scenario)}
    units = _units(scenario, name, rows)
    unit = _shared_unit(scenario, name, units)
    columns, digits, totals = {}, {}, []
    for field, heading in headings.items():
        label, values = _label(heading, scenario.currency, unit), [getattr(row, field) for row in rows]
        is_mixed = heading.unit == "cargo" and not unit
        if is_mixed and "Unit" not in columns:
            columns["Unit"] = pd.Series(units, dtype=str)
        if heading.digits is None:
            columns[label] = pd.Series(list(map(_wording(name, field), values)), dtype=str)
            continue
        columns[label] = pd.Series(values, dtype=float) * (100 if heading.unit == "%" else 1)
        digits[label] = 0 if field == "loads" and scenario.settings.whole_loads else heading.digits
        if heading.adds_up and not is_mixed:
            totals.append(label)
    return Table(pd.DataFrame(columns), digits, tuple(totals))


def unit_of(scenario: Scenario, name: str, rows: Sequence[Any]) -> str:
    """For a chart of the rows' quantities."""
    return _shared_unit(scenario, name, _units(scenario, name, rows)) or "each in its own unit"


def _units(scenario: Scenario, name: str, rows: Sequence[Any]) -> list[str]:
    field, unit = next((field for field in _CARGO_FIELDS if field in HEADINGS[name]), None), chain_of(scenario).unit
    return [unit(getattr(row, field)) for row in rows] if field else []


def _shared_unit(scenario: Scenario, name: str, units: Sequence[str]) -> str:
    """Blank where there is none."""
    if name == "flows" and not scope.is_advanced(scenario):
        return "m³, or t of fuel"
    if not units:
        return "t" if "supplier" in HEADINGS[name] else "m³"
    return units[0] if len(set(units)) == 1 else ""


def _label(heading: Heading, currency: str, unit: str) -> str:
    meanings = {"money": currency, "cargo": unit, "money/cargo": f"{currency}/{unit or 'unit'}"}
    stated = meanings.get(heading.unit, heading.unit)
    return f"{heading.label} ({stated})" if stated else heading.label


def _wording(name: str, field: str) -> Callable[[Any], str]:
    if field in _CARGO_FIELDS or name == "revenue":
        return words.cargo
    return words.title if name == "emissions" else lambda value: {True: "Yes", False: "No"}.get(value, value)
