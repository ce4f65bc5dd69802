"""What a YAML file or a workbook holds, read and checked."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from engine.scenario import limits
from engine.scenario.editing.paths import assign
from engine.scenario.files.encoding import decode
from engine.scenario.files.renamed_shapes import with_renamed_shapes
from engine.scenario.files.tabular.headers import Chosen
from engine.scenario.files.tabular.layout import Heading
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.files.yaml_text import parse_yaml, with_plain_spaces
from engine.scenario.problems import Problem, ScenarioError
from engine.scenario.schema import FORMAT, Scenario
from engine.scenario.shapes import Shapes
from engine.scenario.sheets import RECORDS, SHAPES, Sheets, shapes_of, single, to_data, to_sheets
from engine.scenario.validation import from_data, refuse_unreadable
from engine.scenario.warnings import warnings_for


@dataclass(frozen=True)
class Opened:
    """What a file holds. `scenario` is None where it has errors, and `sheets` has all that could be read."""

    sheets: Sheets
    scenario: Scenario | None
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    skipped: tuple[str, ...] = ()  # sheets that are no part of a scenario
    carried: str = ""  # in a plan's workbook, that plan
    headings: Mapping[str, list[Heading]] = field(default_factory=dict)  # of each table in a workbook

    def checked(self, assignments: Sequence[str] = ()) -> tuple[Scenario, tuple[Problem, ...]]:
        """The scenario with any `PATH=VALUE` applied, and all its warnings. Raises ScenarioError with its errors."""
        if self.scenario is None:
            raise ScenarioError(self.errors)
        scenario = assign(self.scenario, assignments) if assignments else self.scenario
        return scenario, self.warnings + warnings_for(scenario)


def open_yaml(content: bytes) -> Opened:
    text, warnings = decode(content, beyond=_room_for_shapes(content))
    refuse_unreadable(data := parse_yaml(with_plain_spaces(text)))
    scenario, errors = _checked(data)
    sheets = _whole(to_sheets(scenario.to_data() if scenario else data))
    if scenario and (shapes := Shapes.model_validate(data.get(SHAPES) or {})) != scenario.shapes:
        sheets, lost = with_renamed_shapes(sheets, shapes)
        scenario, warnings = scenario.model_copy(update={SHAPES: shapes_of(sheets)}), (*warnings, *lost)
    return Opened(sheets, scenario, tuple(errors), warnings)


def open_workbook(content: bytes, tables: Collection[str], chosen: Chosen) -> tuple[Opened, Reading]:
    from engine.scenario.files.books.workbook import read_workbook  # openpyxl is slow to import

    reading, skipped, carried = read_workbook(content, tables, chosen)
    refuse_unreadable(data := to_data(reading.sheets))
    scenario, found = _checked(data)
    errors, warnings = tuple(reading.all_errors(found)), tuple(reading.warnings)
    opened = Opened(_whole(reading.sheets), None if errors else scenario, errors, warnings, skipped, carried)
    opened = replace(opened, headings=reading.headings)
    return opened, reading


def _room_for_shapes(content: bytes) -> int:
    """They stand last, and do not count towards the limit on a file's size."""
    return min(len(content.partition(b"\nshapes:")[2]), 2 * (limits.SITE_SHAPES + limits.ROAD_SHAPES))


def _checked(data: dict[str, Any]) -> tuple[Scenario | None, list[Problem]]:
    try:
        return from_data(data), []
    except ScenarioError as error:
        return None, list(error.problems)


def _whole(sheets: Sheets) -> Sheets:
    whole = {name: sheets.get(name, {}) for name in (*RECORDS, SHAPES)}
    return whole | {"scenario": {"": single(sheets, "scenario") | {"format": FORMAT}}}
