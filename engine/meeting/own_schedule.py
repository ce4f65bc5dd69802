"""A schedule that a manager made: reading it, and the scenario in which only that schedule can be followed."""

from engine.scenario import Problem, Scenario, ScenarioError, from_data
from engine.scenario.chain import chain_of
from engine.scenario.editing.importing import missing_keys
from engine.scenario.files.one_table import source
from engine.scenario.files.tabular.csv_text import csv_bytes
from engine.scenario.files.tabular.headers import key_of
from engine.scenario.problems import refusal
from engine.scenario.schema import Placement
from engine.scenario.sheets import Row, Sheets, cell_text

SHEET = "own_schedule"  # beside the scenario's own, with the schedule as `text`
HEADINGS = {"machine": "Crew", "site": "Stand", "period": "Period", "hours": "Hours"}

_TABLE = "placements"
_OTHER_HEADINGS = {
    "machine": ("crew", "team", "harvester"),
    "site": ("stand", "block"),
    "period": ("month", "week"),
    "hours": ("working hours",),
}
_CHOSEN = {_TABLE: {key_of(heading): field for field, headings in _OTHER_HEADINGS.items() for heading in headings}}


def read(content: bytes, sheets: Sheets) -> tuple[list[Row], list[Problem]]:
    """The rows of a workbook, CSV or typed text, and the doubts about them. Raises ScenarioError."""
    reading = source(content, _TABLE, sheets).read(_TABLE, sheets, _CHOSEN)
    if missing := [HEADINGS[name] for name in missing_keys(reading, _TABLE)]:
        raise refusal(f"No column is headed {' or '.join(missing)}. Start with the row: {', '.join(HEADINGS.values())}")
    if reading.errors:
        raise ScenarioError(reading.errors)
    return list(reading.sheets[_TABLE].values()), list(reading.warnings)


def as_text(rows: list[Row]) -> str:
    cells = [[row.get(name) for name in HEADINGS] for row in rows]
    return csv_bytes([list(HEADINGS.values()), *cells]).decode("utf-8-sig").replace("\r\n", "\n")


def following(scenario: Scenario, rows: list[Row], *, fills_the_rest: bool = False) -> Scenario:
    """With the rows as its placements, and frozen. With `fills_the_rest`, the periods after the last row stay free.

    Raises ScenarioError for the rows that can never hold, or that go against what the scenario has decided.
    """
    if not rows:
        raise refusal("The schedule has no rows yet.")
    try:
        own = from_data(scenario.to_data() | {_TABLE: rows})
    except ScenarioError as error:
        raise ScenarioError([_about(problem, rows) for problem in error.problems]) from None
    chain, placed = chain_of(scenario), {_key(row): row for row in own.placements}
    named = (*(row.period for row in own.placements), *chain.frozen)
    last = max(named, key=scenario.periods.index) if fills_the_rest else scenario.periods[-1]
    faults = [
        "{} on {} in {}: that period is frozen without this visit. Unfreeze it, or remove the row.".format(*key)
        for key in placed
        if key[2] in chain.frozen and key not in chain.placed
    ]
    for row in scenario.placements:
        if _key(row) not in placed and row.period in chain.span(None, last):
            faults.append(
                "The scenario places {} on {} in {}. Add that row, or remove the placement.".format(*_key(row))
            )
        placed[_key(row)] = max(placed.get(_key(row), row), row, key=lambda each: each.hours)
    if faults:
        raise ScenarioError([Problem(fault) for fault in faults])
    settings = scenario.settings.model_copy(update={"frozen_through": last})
    return scenario.model_copy(update={_TABLE: tuple(placed.values()), "settings": settings})


def idle(scenario: Scenario) -> list[str]:
    """The machines to which a schedule gives no work."""
    working = {row.machine for row in scenario.placements}
    return [row.id for row in scenario.machines if row.id not in working and row.owned]


def _key(row: Placement) -> tuple[str, str, str]:
    return row.machine, row.site, row.period


def _about(problem: Problem, rows: list[Row]) -> Problem:
    """Named by the row's own words, since the manager has no table of placements before them."""
    if problem.table != _TABLE or not problem.row:
        return problem
    names = (cell_text(rows[problem.row - 1].get(name)) or "?" for name in Placement.KEY)
    return Problem(
        "{} on {} in {}".format(*names) + f", {HEADINGS.get(problem.field or '', 'row').lower()}: {problem.advice}"
    )
