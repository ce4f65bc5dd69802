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


OWN_SHEETS = {
    "Roads": [["Name", "Cost"], ["Spur", 900]],
    "Terminals": [["Where", "Phone"], ["Quay", "555"]],
    "Quotas": [["Name", "Max"], ["Elk", 3]],
}
OWN_COLUMNS = [
    ("sites", "Area", 12.5),
    ("sites", "Group", "Owners"),
    ("sites", "Road", "gravel"),
    ("sites", "Road class", "B"),
    ("plants", "Open", "yes"),
    ("machines", "Fixed cost", 900),
]


def with_own(columns, sheets, *, is_exported=True):
    book, content = openpyxl.load_workbook(WORKBOOK), io.BytesIO()
    for table, heading, value in columns:
        at = book[table].max_column + 1
        book[table].cell(1, at, heading), book[table].cell(2, at, value)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if not is_exported:
        del book["drop-downs"]
    book.save(content)
    return open_bytes(content.getvalue()).checked()


@pytest.mark.parametrize(
    ("columns", "titles"), [*(([own], []) for own in OWN_COLUMNS), *(([], [title]) for title in OWN_SHEETS)]
)
def test_an_owners_part_that_is_named_like_a_newer_one_is_passed_over_with_a_warning(columns, titles):
    scenario, warnings = with_own(columns, {title: OWN_SHEETS[title] for title in titles})
    (warning,) = (warning for warning in warnings if not warning.minor)
    assert scenario.version == "f92851dd5f03"
    assert (titles or columns[0][1:])[0] in warning.advice


@pytest.mark.parametrize("more", [{}, {"Yields": [["Species"], ["Pine"]]}, {"Roads (2)": [], "Roads (3)": []}])
def test_so_are_those_of_a_workbook_made_by_hand_if_they_do_not_fit(more):
    sheets = {title: rows for title, rows in OWN_SHEETS.items() if title != "Roads"} | more
    assert with_own(OWN_COLUMNS, sheets, is_exported=False)[0].version == "f92851dd5f03"


def test_a_released_workbook_takes_newer_parts_under_their_exact_names():
    scenario, _ = with_own([("sites", "road", "Spur"), OWN_COLUMNS[0]], {"Roads": [["id", "cost"], ["Spur", 9]]})
    assert (scenario.sites[0].road, scenario.sites[0].area, scenario.roads[0].cost) == ("Spur", 0, 9)


def test_a_slip_in_a_newer_table_is_an_error_in_a_workbook_of_this_version(tmp_path):
    save(load(ONE_MILL), path := tmp_path / "new.xlsx")
    (error,) = with_sheet(path, "quotas", [["Allowable cut", "cut"]]).errors
    assert (error.table, error.field) == ("quotas", "least")
