"""What a scenario keeps of its imports, in sheets beside its own: their warnings, and what their headings meant."""

from collections.abc import Iterable, Mapping, Sequence

from engine.scenario import Problem
from engine.scenario.editing.edits import Edit
from engine.scenario.files.tabular.headers import key_of
from engine.scenario.files.tabular.layout import Heading
from engine.scenario.sheets import Rows, Sheets
from engine.workspace.content import Content
from engine.workspace.scenarios import Scenarios

_DOUBTS, _HEADINGS = "import doubts", "import headings"
_MOST_DOUBTS = 20

Answers = Mapping[str, Mapping[str, str]]  # for a `kind_of_file` and a heading's key, the column that it is, or ""


def kept(sheets: Sheets, name: str, warnings: Iterable[Problem], answers: Answers, table: str = "") -> Sheets:
    """The doubts of a table's import take the place of its last one's. Those of a whole file replace them all."""
    lines = [f"{name}, {warning}" for warning in warnings if not warning.minor][:_MOST_DOUBTS]
    doubts: Rows = (sheets.get(_DOUBTS, {}) if table else {}) | {table: {str(n): line for n, line in enumerate(lines)}}
    headings: Rows = sheets.get(_HEADINGS, {}) | {kind: dict(fields) for kind, fields in answers.items() if fields}
    return sheets | {_DOUBTS: doubts, _HEADINGS: headings}


def doubts(sheets: Sheets) -> list[str]:
    return [str(line) for lines in sheets.get(_DOUBTS, {}).values() for line in lines.values()]


def without_doubts(content: Content) -> Edit:
    return Edit(content.sheets | {_DOUBTS: {}}, "Marked the import's warnings as checked")


def restored(version: Sheets) -> Sheets:
    """An earlier version's sheets, to lay over today's. It has its own warnings or none, and no answer is forgotten."""
    return {_DOUBTS: {}} | {name: rows for name, rows in version.items() if name != _HEADINGS}


def kind_of_file(table: str, headings: Sequence[Heading]) -> str:
    """The same for files with the same set of headings, in any order. They are those read with no answers given."""
    return " ".join((f"{table}:", *sorted({key_of(heading.text) for heading in headings})))


def remembered(scenarios: Scenarios, current: int) -> Answers:
    """From every scenario. The current one's answers win, and then the latest."""
    answers: dict[str, dict[str, str]] = {}
    for entry in sorted(scenarios.entries().values(), key=lambda entry: (entry.id == current, entry.changed)):
        sheets = scenarios.content(entry.id, scenarios.head(entry.id).number).sheets
        for kind, fields in sheets.get(_HEADINGS, {}).items():
            answers.setdefault(kind, {}).update({heading: str(field) for heading, field in fields.items()})
    return answers


def answers_for(answers: Answers, table: str, headings: Sequence[Heading]) -> dict[str, str]:
    """Older workspaces have answers for a whole table. Those hold only for headings that are no field."""
    unknown = {key_of(heading.text) for heading in headings if not heading.field}
    taken = {heading.field for heading in headings if heading.field}
    older = {key: field for key, field in answers.get(table, {}).items() if key in unknown and field not in taken}
    return dict(answers.get(kind_of_file(table, headings), older))
