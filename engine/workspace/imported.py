"""What a scenario keeps of its imports, in sheets beside its own: their warnings, and what their headings meant."""

from collections.abc import Iterable

from engine.scenario import Problem
from engine.scenario.editing.edits import Edit
from engine.scenario.files.tabular.headers import Chosen
from engine.scenario.sheets import Rows, Sheets
from engine.workspace.content import Content
from engine.workspace.scenarios import Scenarios

_DOUBTS, _HEADINGS = "import doubts", "import headings"
_MOST_DOUBTS = 20


def kept(sheets: Sheets, name: str, warnings: Iterable[Problem], chosen: Chosen, table: str = "") -> Sheets:
    """The doubts of a table's import take the place of its last one's. Those of a whole file replace them all."""
    lines = [f"{name}, {warning}" for warning in warnings if not warning.minor][:_MOST_DOUBTS]
    doubts: Rows = (sheets.get(_DOUBTS, {}) if table else {}) | {table: {str(n): line for n, line in enumerate(lines)}}
    headings: Rows = sheets.get(_HEADINGS, {}) | {sheet: dict(fields) for sheet, fields in chosen.items() if fields}
    return sheets | {_DOUBTS: doubts, _HEADINGS: headings}


def doubts(sheets: Sheets) -> list[str]:
    return [str(line) for lines in sheets.get(_DOUBTS, {}).values() for line in lines.values()]


def without_doubts(content: Content) -> Edit:
    return Edit(content.sheets | {_DOUBTS: {}}, "Marked the import's warnings as checked")


def remembered(scenarios: Scenarios, current: int) -> Chosen:
    """From every scenario. The current one's choices win, and then the latest."""
    chosen: dict[str, dict[str, str]] = {}
    for entry in sorted(scenarios.entries().values(), key=lambda entry: (entry.id == current, entry.changed)):
        sheets = scenarios.content(entry.id, scenarios.head(entry.id).number).sheets
        for table, fields in sheets.get(_HEADINGS, {}).items():
            chosen.setdefault(table, {}).update({heading: str(field) for heading, field in fields.items()})
    return chosen
