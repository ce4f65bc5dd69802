"""Workbooks and CSV files, as forestplan writes them and as people save them."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from engine.scenario import ScenarioError, from_data, limits, load, save
from engine.scenario.files.one_table import source
from engine.scenario.files.opening import open_bytes, workbook_bytes, yaml_bytes
from engine.scenario.files.tabular.csv_text import write_csv
from engine.scenario.files.tabular.numbers import read_number
from engine.scenario.sheets import LISTS, to_sheets
from tests.generator import random_data
from tests.support import CASES, ONE_MILL, STARTER, forestplan, load_bytes, tiny, tiny_data

NAMES = ["NA", "007", "1.10", "2027-01-01", "جنگل شمال", "=1+1", "+A", "-B", "@C", "'=D", "TRUE", "a_x000D_b", 'E,"F";']


def sheets_of(scenario):
    return to_sheets(scenario.to_data())


def changed_workbook(change, scenario=None):
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(sheets_of(scenario or tiny()))))
    change(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def with_cell(sheet, cell, value, form=None):
    def change(book):
        book[sheet][cell] = value
        book[sheet][cell].number_format = form or book[sheet][cell].number_format

    return changed_workbook(change)


def errors(content):
    with pytest.raises(ScenarioError) as raised:
        load_bytes(content)
    return str(raised.value)


def csv_rows(content, table="sites"):
    reading = source(content, table, around := sheets_of(tiny())).read(table, around)
    assert reading.errors == []
    return list(reading.sheets[table].values())


def assert_round_trips(scenario):
    sheets = sheets_of(scenario)
    assert load_bytes(workbook_bytes(sheets))[0] == scenario
    assert load_bytes(yaml_bytes(sheets))[0] == scenario
    for table in LISTS:
        assert csv_rows(write_csv(sheets, table), table) == list(sheets[table].values())


@pytest.mark.parametrize("path", [STARTER, *sorted(CASES.glob("[mr]*.yaml"))[::3]], ids=lambda path: path.stem)
def test_a_case_survives_every_format(path):
    assert_round_trips(load(path))


@pytest.mark.parametrize("seed", range(5))
def test_a_random_scenario_survives_every_format(seed):
    assert_round_trips(from_data(random_data(seed)))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(0, 1e15), st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn", "Z"]), min_size=1, max_size=9))
def test_any_number_and_name_survives_every_format(number, name):
    assert_round_trips(tiny(sites=[{"id": f"{name}.", "volume": number}], description=f"{name}\n{name}"))


def test_names_stay_text_for_an_independent_reader_and_come_back():
    scenario = tiny(sites=[{"id": name} for name in NAMES], periods=["May", *NAMES], description="=HYPERLINK(1)")
    assert_round_trips(scenario)
    content = workbook_bytes(sheets_of(scenario))
    rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name("sites").to_python()
    assert [row[0] for row in rows] == ["id", *NAMES]
    assert rows[1][3] == 1000
    parts = zipfile.ZipFile(io.BytesIO(content))
    assert not any(b"<f>" in parts.read(name) for name in parts.namelist())
    lines = write_csv(sheets_of(scenario), "sites").decode("utf-8-sig").splitlines()
    assert not any(line.lstrip('"').startswith(("=", "+", "-", "@")) for line in lines)


def test_the_workbook_is_a_template():
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(sheets_of(load(STARTER)))))
    assert [cell.value for cell in book["demand"][1]][:4] == ["customer", "period", "quantity_low", "quantity"]
    assert book["sites"]["E1"].comment.text.startswith("Lease cost (EUR)\nPaid once")
    lists = [rule.formula1 for rule in book["demand"].data_validations.dataValidation]
    assert [formula.split("!")[0] for formula in lists] == ["customers", "periods", "products"]


def test_an_untidy_workbook_reads_like_a_clean_one():
    def untidy(book):
        sites = book["sites"]
        sites["D1"], sites["A1"], sites["D2"], sites["E2"] = " Volume (m³) ", "NAME", "7 500,0", "€100.000,00"
        sites.insert_rows(3, 2)
        sites.insert_cols(1)
        sites.insert_cols(4)
        sites.insert_rows(1, 3)
        sites["A1"] = "Our sites, 2027"
        sites.title, book["supplier_tiers"].title = "Sites ", "Supplier Tiers"
        book["settings"]["B2"] = "80%"
        book.create_sheet("Notes", 0)["A1"] = "=1/0"

    opened = open_bytes(changed_workbook(untidy, load(STARTER)))
    assert (opened.errors, opened.scenario) == ((), load(STARTER))
    assert "Notes" in opened.skipped


def test_periods_and_ids_that_excel_turned_into_dates_and_numbers():
    scenario = tiny(
        periods=["2027-05"],
        customers=[{"id": "007"}],
        demand=[{"customer": "007", "period": "2027-05", "quantity": 1}],
    )

    def mangle(book):
        book["demand"]["A2"], book["demand"]["B2"] = 7, datetime(2027, 5, 1)
        book["demand"]["B2"].number_format = "mmm-yy"

    assert load_bytes(changed_workbook(mangle, scenario))[0] == scenario


def test_a_formula_gives_its_stored_value_and_a_percent_cell_its_share():
    source, content = zipfile.ZipFile(io.BytesIO(workbook_bytes(sheets_of(tiny())))), io.BytesIO()
    with zipfile.ZipFile(content, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"<v>1000</v>", b"<f>2*500</f><v>1000</v>"))
    assert load_bytes(content.getvalue())[0] == tiny()
    assert load_bytes(with_cell("sites", "H2", 0.12, "0%"))[0].sites[0].unemployment == 0.12


@pytest.mark.parametrize(
    ("cell", "value", "expected"),
    [
        ("D2", "1,234", "sheet sites, cell D2 (A), volume = 1,234: This is ambiguous"),
        ("D2", None, "sheet sites, cell D2 (A), volume: This field is required"),
        ("A2", None, "sheet sites, cell A2, id: This field is required"),
        ("D2", "#DIV/0!", "cell D2 (A), volume = #DIV/0!: This cell holds the Excel error"),
        ("D2", "=2*500", "cell D2 (A), volume = =2*500: This formula has no stored value"),
        ("D2", "nan", "This is not a number"),
        ("D2", -1, "cell D2 (A), volume = -1: This is out of range"),
        ("D2", datetime(2027, 5, 1), "This is not a number"),
        ("D2", True, "This is not a number"),
        ("D1", "volumes", 'cell D1: Unknown column "volumes". Did you mean "volume"?'),
        ("C1", "volume", "The column volume is also in"),
    ],
)
def test_a_bad_cell_is_named(cell, value, expected):
    assert expected in errors(with_cell("sites", cell, value))


def test_bad_workbooks_are_refused():
    whole = workbook_bytes(sheets_of(tiny()))
    assert "damaged" in errors(whole[:2000])
    assert "has a password" in errors(b"\xd0\xcf\x11\xe0" + bytes(100))
    assert "no sheet named machines" in errors(changed_workbook(lambda book: book.remove(book["machines"])))
    with zipfile.ZipFile(bomb := io.BytesIO(whole), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/more.xml", bytes(limits.UNPACKED_BYTES))
    assert "Unpacked, the workbook's size is past the limit of 80 MB" in errors(bomb.getvalue())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        'id,lat,volume\nSjö,60.5,"1,250.5"\nNA,,7\n',
        "Sites 2027;;\r\n;;\r\n Name ;Latitude;VOLUME (m³)\r\nSjö;60,5;1.250,5\r\n;;\r\nNA;;7\r\n",
        "sep=;\nid;lat;volume\nSjö;60,5;1 250,50\nNA;;7,0",
        "\tid\t\tlat\tvolume\r\tSjö\t\t60.5\t1'250.5\r\tNA\t\t\t7 m³\r",
    ],
)
def test_an_untidy_csv_reads_like_a_clean_one(text, encoding):
    assert csv_rows(text.encode(encoding)) == [{"id": "Sjö", "lat": 60.5, "volume": 1250.5}, {"id": "NA", "volume": 7}]


@pytest.mark.parametrize(
    ("text", "marks", "number"),
    [
        *[(text, "", 1234.5) for text in ("1234,5", "1.234,50 €", "$1,234.50", "1\u202f234,5", "۱۲۳۴٫۵", "1.2345e3")],
        ("1,234", ".", 1234),
        ("1,234", ",", 1.234),
        ("0,234", "", 0.234),
        ("1,234,567", "", 1234567),
        ("12.5 %", "", 0.125),
        ("−3", "", -3),
    ],
)
def test_numbers_as_people_type_them(text, marks, number):
    assert read_number(text, set(marks), ()) == number


@pytest.mark.parametrize("text", ["1,234", "1,2,3", "10-12", "1/2", "5k", "1e999", "inf", "4OO", "2²", "<5", ""])
def test_what_is_not_one_number_is_refused(text):
    with pytest.raises(ValueError, match=r"ambiguous|not a number"):
        read_number(text, (), ())


def test_every_command_reads_a_workbook(tmp_path):
    book, back = tmp_path / "a b.xlsx", tmp_path / "back.yaml"
    assert forestplan("convert", ONE_MILL, book).returncode == 0
    assert forestplan("convert", book, back).returncode == 0
    assert load(back) == load(ONE_MILL)
    assert "valid" in forestplan("check", book).stdout
    assert "32,155" in forestplan("solve", book, "--gap", 0).stdout
    for target in (book, tmp_path / "a.txt", tmp_path / "missing" / "a.yaml"):
        assert forestplan("convert", book, target).returncode == 2
    assert sorted(tmp_path.iterdir()) == [book, back]


def test_a_failed_save_keeps_the_old_file(tmp_path):
    save(tiny(), path := tmp_path / "a.xlsx")
    with pytest.raises(ScenarioError, match="longer than"):
        save(from_data(tiny_data(description="x" * 40_000)), path)
    assert load(path) == tiny()


def test_rows_that_name_a_terminal_or_a_later_table_are_no_totals(tmp_path):
    crews = {name: {"moves": True, "start_site": "A"} for name in ("H", "North", "Total Forest")}
    lanes = [("A", "Yard", 1), ("Yard", "Port", 1), ("Port", "Mill", 2)]
    scenario = tiny(
        settings={"one_go": True},
        machines=crews,
        terminals=[{"id": "Yard"}, {"id": "Port"}],
        lanes=[{"origin": a, "destination": b, "cost": cost, "km": cost} for a, b, cost in lanes],
    )
    save(scenario, tmp_path / "company.xlsx")
    assert load(tmp_path / "company.xlsx") == scenario
