"""Tables laid out as companies keep them, in pasted cells and in workbooks."""

import io

import openpyxl
import pytest

from engine.scenario import ScenarioError, limits
from engine.scenario.editing.importing import imported
from engine.scenario.files.opening import open_bytes
from engine.workspace.content import Content
from tests.readings import AROUND, read, rows, said
from tests.support import FILES


def sheet(cells, *merges, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in cells:
        book.active.append(row)
    for merge in merges:
        book.active.merge_cells(merge)
    change(book.active)
    book.save(content := io.BytesIO())
    return content.getvalue()


def company(**tables):
    """One mill's workbook, with these sheets in place of its own."""
    book = openpyxl.load_workbook(FILES / "wide-a.xlsx")
    for title, cells in tables.items():
        if title in book:
            book.remove(book[title])
        new = book.create_sheet(title)
        for row in cells:
            new.append(row)
    book.save(content := io.BytesIO())
    return open_bytes(content.getvalue())


@pytest.mark.parametrize(
    ("table", "text", "expected"),
    [
        ("demand", "customer,May,June|Town,1,2", "Town,May,1|Town,June,2"),
        ("demand", "Demand 2027;;;|Kund;MAY (m³);june;Total|Town;1;-;1|Total;1;0;1", "Town,May,1|Town,June,0"),
        ("demand", ",May,June,Notes|Town,1,,firm", "Town,May,1"),
        ("demand", ",Period,|customer,May,June|Town,1,2", "Town,May,1|Town,June,2"),
        ("demand", "period,Town|May,1|June,2", "Town,May,1|Town,June,2"),
        ("demand", "customer,price,May,June|Town,9,1,2", "Town,May,9,1|Town,June,9,2"),
        ("demand", "customer,May low,May,Price May|Town,1,2,9", "Town,May,9,2,1"),
        ("demand", "customer,May,,June,|,quantity,price,quantity,price|Town,1,8,2,9", "Town,May,8,1|Town,June,9,2"),
        ("demand", "customer,Quantity,,Price,|,May,June,May,June|Town,1,2,8,9", "Town,May,8,1|Town,June,9,2"),
        ("demand", "customer,period,Quantity (m³),,|,,min,likely,max|Town,May,1,2,3", "Town,May,2,3,1"),
        ("availability", "%,May,June|A,50,100", "A,May,50|A,June,100"),
        ("availability", "item,May (%),June (%)|A,1,100", "A,May,0.01|A,June,1"),
        ("availability", "Site,May,June|A,50%,|H,0,0.5", "A,May,0.5|H,May,0|H,June,0.5"),
        ("supplier_tiers", "supplier,min_quantity,May,June|S,1,8,-", "1,May,8,S"),
        ("lanes", "From / to,Mill,Town|A,10,99|B,-,|Mill,0,30", "Mill,10,A|Town,30,Mill"),
        ("lanes", "km,A,B,Mill|Mill,10,20,|Town,,,30", "Mill,10,A|Mill,20,B|Town,30,Mill"),
        ("lanes", ",A,Mill|A,0,10|Mill,10,0", "Mill,10,A"),
        ("machines", "id,kind,Regular,,rate|,,hours,cost,|H,harvester,40:00,9,5", "H,harvester,5,9,40"),
        ("sites", "id,Location,,volume|,lat,lon,m3|A,60,15,7", "A,60,15,7"),
        ("sites", 'id,Coordinates,volume|A,"60.5, -15.5",7|B,,8', "A,60.5,-15.5,7|B,8"),
        ("sites", "id;Lon/Lat;volume|A;15,5 60,5;7", "A,60.5,15.5,7"),
        ("sites", "id;Läge;volume|A;60°30'N 15°30'W;7", "A,60.5,-15.5,7"),
        ("sites", ",id,volume,Owner,Location,|0,A,7,Berg,by the lake,wet|1,B,8,,,", "A,7|B,8"),
        ("sites", "id;lat;lon;volume|A;61,501;24,002;7", "A,61.501,24.002,7"),
        ("sites", "id;lat;lon;volume|A;61.501;24.002;7,5", "A,61.501,24.002,7.5"),
        ("availability", "item;period;share|A;May;1,000", "A,May,1"),
        ("demand", "customer,May,June|Town,,|Total Energies,1,2", "Total Energies,May,1|Total Energies,June,2"),
        ("sites", "```csv|id,volume|A,7|```", "A,7"),
        ("sites", "id,volume|A,7||Source: our own survey", "A,7"),
        ("machines", "id,kind,Owner,Notes|H,harvester,Berg,new", "H,harvester"),
    ],
)
def test_a_layout_reads_like_plain_rows(table, text, expected):
    reading = read(table, text)
    assert rows(reading) == expected
    assert said(reading) == "" or "totals" in said(reading)


def test_a_title_or_the_user_says_what_the_figures_across_are():
    for reading in (
        read("demand", "Prices 2027|customer,May|Town,9"),
        read("demand", "customer,May|Town,9", figure="price"),
    ):
        assert list(reading.sheets["demand"].values()) == [{"customer": "Town", "period": "May", "price": 9}]
        demand = Content(imported(AROUND, reading, keep_others=True).sheets).scenario.demand
        assert [(row.quantity.lowest, row.price and row.price.lowest) for row in demand] == [(100, 9), (100, None)]


def test_a_products_prices_across_go_to_its_demand():
    scenario = Content(imported(AROUND, read("products", "id,May,June|lumber,8,9"), keep_others=True).sheets).scenario
    assert [(row.quantity.lowest, row.price.lowest) for row in scenario.demand] == [(100, 8), (100, 9)]
    scenario = company(products=[["Product", "May", "June"], ["lumber", 200, 210]]).checked()[0]
    assert [row.price.lowest for row in (*scenario.products, *scenario.demand)] == [200, 200, 210]


@pytest.mark.parametrize(
    "text",
    [
        "id,volume,pine,pulp|A,800,0.25,0.75",
        "id,volume,Pine,Pulp|A,800,25%,75%",
        "id,volume,pine (%),pulp (%)|A,800,25,75",
        "id,volume,pine,pulp|A,800,25,75",
        "id,volume,pine,pulp|A,800,200,600",
        "id,pine m³,pulp m³,Total|A,200,600,800",
        "id,Volume,|,pine,pulp|A,200,600",
    ],
)
def test_assortments_across_the_sites_are_shares_or_volumes(text):
    reading = read("sites", text)
    assert (rows(reading), rows(reading, "yields"), said(reading)) == ("A,800", "pine,0.25,A|pulp,0.75,A", "")


def test_next_months_assortments_replace_a_sites_yields():
    sheets = imported(AROUND, read("sites", "id,pine,pulp|A,200,600|B,1,4"), keep_others=True).sheets
    scenario = Content(imported(sheets, read("sites", "id,pine,pulp|A,50,-", sheets), keep_others=True).sheets).scenario
    assert [(y.site, y.assortment, y.share) for y in scenario.yields] == [
        ("A", "pine", 1),
        ("B", "pine", 0.2),
        ("B", "pulp", 0.8),
    ]
    assert [site.volume for site in scenario.sites] == [50, 5]


def test_a_workbook_has_its_assortments_and_distances_across():
    scenario, _ = company(
        products=[["id", "price"], ["lumber", 200], ["pulp", 30]],
        sites=[["id", "logs", "pulp"], ["North", 750, 250]],
        lanes=[["Cost", "Mill", "Town"], ["North", 30, 70], ["Mill", None, 50], ["Pellet works", 5, 9]],
    ).checked()
    assert ([a.id for a in scenario.assortments], [y.share for y in scenario.yields]) == (["pulp"], [0.75, 0.25])
    assert [(lane.origin, lane.cost) for lane in scenario.lanes] == [("North", 30), ("Mill", 50), ("Pellet works", 5)]


@pytest.mark.parametrize(
    ("table", "text", "error"),
    [
        ("sites", "id,volume,lease_cots|A,1,2", 'Unknown column "lease_cots". Did you mean "lease_cost"?'),
        ("sites", "id,volume,Lease cost 2027|A,1,2", 'Did you mean "lease_cost"?'),
        ("lanes", "origin,destination,clsoed|A,Mill,yes", 'Did you mean "closed"?'),
        ("sites", "id,volume,|A,1,2", "2 has no header above it"),
        ("demand", "customer,May,Juen|Town,1,2", 'cell C1: Unknown period "Juen". Did you mean "June"?'),
        ("demand", "customer,May,may|Town,1,2", "The column May is also in"),
        ("demand", "customer,May,June|Town,1,lots", "cell C2 (Town, June), quantity = lots: This is not a number"),
        ("sites", "id,volume,pine,pulp|A,900,200,600", "add up to 800, and not to its volume of 900"),
        ("sites", "Bestånd,Volym|A,1", "None of these headings is a field: Bestånd, Volym. Say which column is which"),
        ("assortments", "Sortiment|tall", "None of these headings is a field: Sortiment"),
        ("sites", "A,1|B,2", "No header row was found"),
    ],
)
def test_a_slip_stays_an_error(table, text, error):
    assert error in " ".join(map(str, read(table, text).errors))


@pytest.mark.parametrize(
    ("table", "text", "expected", "count"),
    [
        ("sites", "id,volume|A,1|B,2|Summa,3", "A,1|B,2", 1),
        ("sites", "id,volume|A,1|B,2|North total,3|C,4|Zwischensumme,4|Итого:,7", "A,1|B,2|C,4", 3),
        ("sites", "id,volume|TOTAL,3|A,1|B,2", "A,1|B,2", 1),
        ("sites", "id,lease_cost,volume|A,5,1|B,6,2|All stands,11,3", "A,5,1|B,6,2", 1),
        ("sites", "id,lease_cost,volume|A,5,1|B,6,2|C,11,3", "A,5,1|B,6,2|C,11,3", 0),
        ("sites", "id,volume|A,1|B,2|,3", "A,1|B,2", 1),
        ("sites", "id,volume|A,1|B,2|C,3", "A,1|B,2|C,3", 0),
        ("sites", "id,lat,lon,volume|A,1,1,5|Total Forest,2,2,5", "A,1,1,5|Total Forest,2,2,5", 0),
        ("demand", "customer,period,quantity|Town,May,1|Town,June,2|Town total,,3", "Town,May,1|Town,June,2", 1),
        ("demand", "customer,May|Town,1|Total Energies,1", "Town,May,1|Total Energies,May,1", 0),
    ],
)
def test_totals_are_left_out_with_a_warning(table, text, expected, count):
    reading = read(table, text)
    assert (rows(reading), said(reading).count("is a row of totals")) == (expected, count)


def test_a_total_is_known_by_its_formula_and_a_name_in_use_is_none():
    reading = read("sites", sheet([["id", "volume"], ["A", 1], ["B", 2], ["District", "=SUBTOTAL(9,B2:B3)"]]))
    assert (rows(reading), '"District" is a row of totals' in said(reading)) == ("A,1|B,2", True)
    opened = company(
        sites=[["id", "volume"], ["North", 9], ["Summa", 9]],
        lanes=[["origin", "destination"], ["North", "Mill"], ["Summa", "Mill"]],
    )
    assert [site.id for site in opened.scenario.sites] == ["North", "Summa"]
    assert "is read as data" in said(read("sites", "id,volume|A,1|Summa,700"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("id,volume,lease_cost (EUR)|A,1,2", 'names the unit "eur", but lease_cost is read in USD'),
        ("id,volume,Lease cost kSEK|A,1,2", '"ksek"'),
        (",m3,1000 USD|id,volume,lease_cost|A,1,2", '"1000 USD"'),
        ("id,volume,lease_cost|,m3,1000 USD|A,1,2", '"1000 USD"'),
        ("All amounts in thousands|id,volume,lease_cost|A,1,2", '"All amounts in thousands" names a unit'),
        ("id,volume,lease_cost|A,1,2||Costs in EUR", '"Costs in EUR" names a unit'),
        ("id,volume,lease_cost|A,1,€2|B,1,€3", "cell C2: The unit here is €"),
        ("id,volume,Arrende|A,1,2", "hold figures but are no fields, so they are not read: Arrende"),
    ],
)
def test_what_may_be_misread_is_named_once(text, warning):
    reading = read("sites", text)
    assert (reading.errors, said(reading).count(warning)) == ([], 1)


def test_merged_cells_hold_for_every_row_and_period():
    cells = [["customer", "Quantity"], [None, "May", "June"], ["Region north"], ["Town", 5], ["Total Energies"]]
    reading = read("demand", sheet(cells, "A1:A2", "B1:C1", "A3:C3", "B4:C5"))
    assert rows(reading) == "Town,May,5|Town,June,5|Total Energies,May,5|Total Energies,June,5"
    tall = [["id", "volume", "lease_cost", "Notes"], ["A", 1, None, "wet"], [None, None, None, "steep"]]
    reading = read("sites", sheet(tall, "A2:A3", "B2:C3"))
    assert (rows(reading), "counts for the first only" in said(reading)) == ("A,1", True)


def test_the_users_own_headings_are_listed_and_read_as_chosen():
    text = "Våra bestånd;;;|Bestånd;Volym;Arrende (tkr);Areal|A;7;1,5;3"
    assert [h.text for h in read("sites", text).headings["sites"]] == ["Bestånd", "Volym", "Arrende (tkr)", "Areal"]
    chosen = {"sites": {"bestånd": "id", "volym": "volume", "arrendetkr": "lease_cost", "areal": ""}}
    reading = read("sites", text, chosen=chosen)
    assert (rows(reading), '"tkr"' in said(reading), "Areal" in said(reading)) == ("A,1.5,7", True, False)


def test_a_wide_table_past_the_limit_of_rows_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 500)
    with pytest.raises(ScenarioError, match="past the limit of 500 rows"):
        read("demand", "customer,May,June" + "|Town,1,1" * 480)
