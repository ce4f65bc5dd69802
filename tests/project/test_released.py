"""What a released version wrote or accepted opens as it did. Never write the files in `released/` again."""

import io

import openpyxl
import pytest

from engine.plan import carried
from engine.scenario import load, save
from engine.scenario.files.opening import open_bytes
from tests.support import ONE_MILL, ROOT

WORKBOOK = ROOT / "tests" / "data" / "released" / "one-mill-plan.xlsx"


def with_sheet(source, title, rows):
    book, content = openpyxl.load_workbook(source), io.BytesIO()
    sheet = book[title] if title in book else book.create_sheet(title)
    for row in rows:
        sheet.append(row)
    book.save(content)
    return open_bytes(content.getvalue())


def test_a_plans_workbook_keeps_its_version_plan_and_items():
    opened = open_bytes(WORKBOOK.read_bytes())
    plan = carried.from_text(opened.carried, opened.scenario)
    assert (opened.scenario.version, opened.checked()[1]) == ("f92851dd5f03", ())
    assert (plan.objectives.profit, len(plan.costs), len(plan.emissions)) == (pytest.approx(32155), 11, 7)


@pytest.mark.parametrize(
    ("title", "rows"),
    [
        ("Yields", [["Species", "m³/ha"], ["Pine", 210]]),
        ("Assortments", [["Name", "Length"], ["Sawlog", 4.9]]),
        ("Placements", [["Machine", "Site", "Period"], ["Old Valmet", "North", "May"]]),
    ],
)
def test_an_owners_sheet_that_is_named_like_a_table_is_passed_over_with_a_warning(title, rows):
    scenario, (warning,) = with_sheet(WORKBOOK, title, rows).checked()
    assert (scenario, f"are not read: {title}." in warning.advice) == (load(ONE_MILL), True)


def test_a_slip_in_such_a_table_is_an_error_in_a_workbook_that_has_its_columns(tmp_path):
    save(load(ONE_MILL), path := tmp_path / "new.xlsx")
    (error,) = with_sheet(path, "placements", [["Old Valmet", "North", "May"]]).errors
    assert (error.table, error.field) == ("placements", "machine")
