"""The month's sheet of actuals."""

import io

import openpyxl
import pytest

from engine.meeting import actuals, actuals_file
from engine.scenario import ScenarioError
from tests.support import SUMMER, best, tiny


@pytest.fixture(scope="module")
def may():
    plan = best(tiny(**SUMMER | {"sites": SUMMER["sites"] | {"=Åsen": {"lease_cost": 90}}}))
    return plan.scenario, actuals.draft(plan, {})


def read(may, content):
    found = actuals_file.read(content if isinstance(content, bytes) else content.encode(), *may)
    return {actuals.cell(key): value for key, value in found.figures.items()}, found.warnings


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_every_row_of_the_blank_sheet_is_read_back(may):
    book = openpyxl.load_workbook(io.BytesIO(actuals_file.blank(*may)))
    with pytest.raises(ScenarioError, match="holds no actual figure"):
        read(may, saved(book))
    for row in book.active.iter_rows(min_row=2):
        assert row[1].data_type == "s"
        row[6].value = row[5].value + 1.125
    assert read(may, saved(book)) == ({actuals.cell(key): was + 1.125 for key, was in may[1].expected.items()}, [])


@pytest.mark.parametrize(
    ("content", "figures"),
    [
        ("May 2027\n\nStand;Cut (m³)\na;1.250,5\nB;–\nTotal;1.250,5\n", {"Cut on A": 1250.5, "Cut on B": 0}),
        ("Stand ID,Actual cut\n=Åsen,7\nA,\n".encode("cp1252"), {"Cut on =Åsen": 7}),
        ("Crew\tHours\nH\t152:30\n".encode("utf-16"), {"Hours of H": 152.5}),
        (
            "Customer,Delivered,Price (USD/m³)\nTown,90,$12.50\n",
            {"Delivery of lumber to Town": 90, "Price of lumber at Town": 12.5},
        ),
        ("Stand,Cut\n,(m³)\nA,5\n", {"Cut on A": 5}),
        ("Stand,Month,Cut\n,,-\nA,may.,5\n", {"Cut on A": 5}),
        ("Item,Cost\nregular hours,1 200\n", {"Cost of regular hours": 1200}),
    ],
)
def test_a_sheet_of_ones_own_is_read(may, content, figures):
    assert read(may, content)[0] == figures


def test_only_the_period_that_is_closed_is_read_and_the_rest_is_named(may):
    book = openpyxl.Workbook()
    for title, cut in (("May", 90), ("June", 80)):
        for row in (["Stand", "Cut", "Weather"], ["A", cut, "Wet"]):
            (book[title] if title in book else book.create_sheet(title)).append(row)
    figures, warnings = read(may, saved(book))
    assert figures == {"Cut on A": 90}
    assert all(words in " ".join(warnings) for words in ('"Weather"', "The figures for June are not read"))


@pytest.mark.parametrize(
    ("content", "error"),
    [
        ("", "No row has the headings"),
        ("Customer,Delivered\nTwon,5\n", 'cell B2: This plan has no delivered figure for "Twon". Did you mean "Town"'),
        ("Stand,Cut\nA,5\nA,6\n", "cell B3: Cut on A is also in cell B2"),
        ('Stand,Cut\nA,"4,200"\n', "Enter one of the two"),
        ("Stand,Cut\nA,-5\n", "0 or more"),
        ("Stand,Cut\nA,90%\n", "not as a share"),
        ("Stand,Cut\nA,#REF!\n", "Excel error"),
        ("Stand,Cut (t)\nA,5\n", 'The unit here is "t"'),
        ("Stand,Cut\n,t\nA,5\n", 'The unit here is "t"'),
        ("Stand,Cut\n,5\n", "no name beside it"),
        ("Item,Cost (kEUR)\nLeases,5\n", 'The unit here is "keur"'),
        ("Customer,Price\nTown,€5\n", "read in USD/m³"),
        ("Customer,Product,Delivered\nTown,mdf,5\n", "Name one of the products of Town: lumber"),
        ("Stand,Assortment,Cut\nA,logs,5\n", "one total for A"),
        ("Figure,Name,Actual\nRain,A,5\n", '"Rain" is no figure'),
        ("Stand,Month,Cut\nA,June,5\n", "those for May are wanted"),
    ],
)
def test_a_slip_is_named_with_its_cell(may, content, error):
    with pytest.raises(ScenarioError) as refused:
        read(may, content)
    assert error in str(refused.value)
