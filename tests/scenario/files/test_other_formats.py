"""Workbooks other than plain .xlsx, CSV in code pages, and GeoJSON. LibreOffice saved the files `untidy.*`."""

import io
import json
import struct
import zipfile

import pytest

from engine.scenario import ScenarioError
from engine.scenario.files.one_table import source
from engine.scenario.files.opening import open_bytes
from engine.scenario.sheets import keyed
from tests.readings import AROUND, read, rows, said
from tests.support import FILES


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_every_format_has_the_same_values_and_warnings(suffix):
    content = (FILES / f"untidy.{suffix}").read_bytes()
    opened = open_bytes(content)
    scenario, warnings = opened.checked()[0], said(opened)
    sites = [(site.id, site.volume, site.lease_cost, site.unemployment) for site in scenario.sites]
    assert sites[:3] == [("North", 1000, 2000, 0.1), ("007", 900, 2000, 0.125), ("Sjö  ås", 50, 5, 0)]
    assert (scenario.periods, [row.period for row in scenario.demand]) == (
        ("2027-05", "2027-06"),
        ["2027-05", "2027-06"],
    )
    assert (scenario.machines[0].regular_hours, scenario.lanes[0].closed) == (40.5, False)
    for warning in (
        "1 hidden or filtered row is used",
        "columns are used like the others: residue_ratio",
        "C4: The unit",
    ):
        assert warning in warnings
    assert (len(sites), "row 5: " in warnings) == (4 if suffix == "xls" else 3, True)
    (error,) = source(content, "sites", AROUND, title="faulty").read("sites", AROUND).errors
    assert "cell C2 (A), lease_cost = #DIV/0!: This cell holds the Excel error" in str(error)


def packed(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def xlsb(cells, hidden=(), merge=()):
    """LibreOffice cannot write this format. `cells` has each row's values by column, and bytes are an error's code."""

    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    part = record(129) + record(148, struct.pack("<4I", 0, 2, 0, 2)) + record(145)
    for row, values in cells.items():
        part += record(0, struct.pack("<IIHBBBI", row, 0, 300, 0, 0x10 * (row in hidden), 0, 0))
        for column, value in values.items():
            kind, body = {str: (6, text), int: (5, struct.Struct("<d").pack), bytes: (3, bytes)}[type(value)]
            part += record(kind, struct.pack("<II", column, 0) + body(value))
    part += record(146) + (record(176, struct.pack("<4I", *merge)) if merge else b"") + record(130)
    sheets = record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("sites")) + record(144)
    links = '<Relationships><Relationship Id="{}" Type="{}" Target="{}"/></Relationships>'
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    return packed(
        {
            "_rels/.rels": links.format("rId1", f"{kind}officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": record(131) + sheets + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": links.format("rId1", f"{kind}worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": part,
        }
    )


def test_a_binary_workbook_has_its_merges_hidden_rows_and_errors():
    cells = {0: {0: "id", 1: "volume", 2: "lease_cost"}, 1: {0: "A", 1: 7, 2: 5}, 2: {0: "B", 1: 8}}
    reading = read("sites", xlsb(cells, hidden=[2], merge=(1, 2, 2, 2)))
    assert (rows(reading), "1 hidden or filtered row" in said(reading)) == ("A,5,7|B,5,8", True)
    assert "#DIV/0!" in str(read("sites", xlsb(cells | {3: {0: "C", 1: 1, 2: b"\7"}})).errors[0])


def test_a_small_file_that_stands_for_a_vast_sheet_is_refused():
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table"))
    ods = f"""<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="sites">
        <table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="16000"
        office:value-type="float" office:value="1"/></table:table-row></table:table></office:spreadsheet></office:body>
        </office:document-content>"""
    for content in (packed({"content.xml": ods}), xlsb({0: {0: "id"}, 1_000_000: {16_000: 1}})):
        with pytest.raises(ScenarioError, match="past the limit of 500,000 cells"):
            open_bytes(content)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        *[
            ("cp1252", n)
            for n in ("Sjö", "Bjørnåsen|Færder", "Forêt de Chaux|Vallée", "São João|Peña", "Île|Groß Ösel")
        ],
        *[("cp1250", n) for n in ("Łódź|Białowieża", "Šumava|Křivoklát|Třeboň", "Mátra|Őrség|Gödöllő")],
        *[("cp1251", n) for n in ("Северный", "Южный лес|Квартал 12", "Київське")],
        *[("cp1256", n) for n in ("جنگل شمال", "غابة الأرز|الشمال")],
        *[("cp932", n) for n in ("北山の森|吉野", "北山|吉野")],
        ("gbk", "北山林场|大兴安岭"),
        ("cp950", "阿里山林場|太平山"),
        ("cp949", "북쪽 숲|강원도"),
        ("cp1257", "Rīga|Ķemeri|Mežs"),
        ("cp1254", "Kuzey Ormanı|Muğla"),
        ("cp1253", "Βόρειο δάσος"),
    ],
)
def test_a_code_page_is_guessed_and_named(page, names):
    reading = read("sites", "\r\n".join(["id;volume", *(f"{name};5" for name in names.split("|"))]).encode(page))
    assert "|".join(row["id"] for row in reading.sheets["sites"].values()) == names
    assert "is not UTF-8, so it was read as" in str(reading.warnings[0])


def test_the_scenarios_names_or_the_user_settle_a_code_page():
    content = "item,period,share\nBrčko,May,0".encode("cp1250")  # or Brèko
    assert source(content, "availability", AROUND).code_page == "cp1252"
    assert source(content, "availability", AROUND | {"sites": keyed([{"id": "Brčko"}])}).code_page == "cp1250"
    assert source(content, "availability", AROUND, code_page="cp1250").grid.rows[2][1].text == "Brčko"
    with pytest.raises(ScenarioError, match="Save the file as UTF-8"):
        source("id\nSjöåsen\nMörtträsk\n".encode() + b"\xe9", "sites", AROUND)


def layer(*geometries, **more):
    features = [
        {"type": "Feature", "geometry": geometry, "properties": {"NAME": f"S{n}", "VOL": 10.5, "lat": 1, "x": None}}
        for n, geometry in enumerate(geometries)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **more}).encode("utf-8-sig")


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def test_stands_from_a_gis_lie_at_their_centres():
    content = layer(
        {"type": "Point", "coordinates": [-121.5, 49.5, 300]},
        {"type": "Polygon", "coordinates": [box(10, 60, 14, 62), box(12, 60, 14, 62)]},
        {"type": "MultiPolygon", "coordinates": [[box(0, 0, 3, 1)], [box(5, 0, 6, 1)[::-1]]]},
        None,
    )
    assert "not read: VOL" in said(read("sites", content))
    reading = read("sites", content, chosen={"sites": {"vol": "volume"}})
    assert rows(reading) == "S0,49.5,-121.5,10.5|S1,61,11,10.5|S2,0.5,2.5,10.5|S3,10.5"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (layer({"type": "Point", "coordinates": [512000, 6712000]}), "Feature 1 has coordinates that are not degrees"),
        (layer(crs={"properties": {"name": "urn:ogc:def:crs:EPSG::3006"}}), "are in urn:ogc:def:crs:EPSG::3006"),
        (layer({"type": "Polygon", "coordinates": [1]}), "not GeoJSON"),
        (layer()[:-5], "not valid JSON"),
        (b'{"a":' + b"[" * 100_000, "not GeoJSON"),
    ],
    ids=range(5),
)
def test_a_layer_that_cannot_be_used_says_why(content, cause):
    with pytest.raises(ScenarioError, match=cause):
        read("sites", content)
