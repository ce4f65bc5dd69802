"""Workbooks other than plain .xlsx, CSV in code pages, and GeoJSON. LibreOffice saved the files `untidy.*`."""

import io
import json
import struct
import zipfile

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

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


def record(kind, body=b""):
    return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body


def wide(words):
    return struct.pack("<I", len(words)) + words.encode("utf-16-le")


def xlsb(cells, hidden=(), merge=(), formats=(), strings=(), strings_part="sharedStrings.bin"):
    """LibreOffice cannot write this format. `cells` has each row's values by column.

    Bytes are an error's code, and a tuple is a record's kind and content. `formats` has each column's number format.
    """
    part = record(129) + record(148, struct.pack("<4I", 0, 2, 0, 2)) + record(145)
    for row, values in cells.items():
        part += record(0, struct.pack("<IIHBBBI", row, 0, 300, 0, 0x10 * (row in hidden), 0, 0))
        for column, value in values.items():
            kinds = {str: (6, wide), bytes: (3, bytes)}
            kind, pack = kinds.get(type(value), (5, struct.Struct("<d").pack))
            kind, body = value if isinstance(value, tuple) else (kind, pack(value))
            part += record(kind, struct.pack("<II", column, column * bool(formats)) + body)
    part += record(146) + (record(176, struct.pack("<4I", *merge)) if merge else b"") + record(130)
    sheets = record(143) + record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("sites")) + record(144)
    own = {164 + at: code for at, code in enumerate(formats) if isinstance(code, str)}
    styles = record(278) + record(615, struct.pack("<I", len(own)))
    styles += b"".join(record(44, struct.pack("<H", number) + wide(code)) for number, code in own.items()) + record(616)
    styles += record(626, struct.pack("<I", 1)) + record(47, bytes(16)) + record(627)
    styles += record(617, struct.pack("<I", len(formats)))
    for at, form in enumerate(formats):
        styles += record(47, struct.pack("<HH12x", 0, 164 + at if isinstance(form, str) else form))
    shared = record(159, struct.pack("<II", len(strings), len(strings)))
    shared += b"".join(record(19, b"\0" + wide(words)) for words in strings) + record(160)

    def links(**targets):
        space = "http://schemas.openxmlformats.org"
        each = (
            f'<Relationship Id="rId{n}" Type="{space}/officeDocument/2006/relationships/{kind}" Target="{target}"/>'
            for n, (kind, target) in enumerate(targets.items(), 1)
        )
        return f'<Relationships xmlns="{space}/package/2006/relationships">{"".join(each)}</Relationships>'

    return packed(
        {
            "_rels/.rels": links(officeDocument="xl/workbook.bin"),
            "xl/workbook.bin": record(131) + sheets + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": links(
                worksheet="worksheets/sheet1.bin", styles="styles.bin", sharedStrings="sharedStrings.bin"
            ),
            "xl/worksheets/sheet1.bin": part,
            "xl/styles.bin": styles + record(618) + record(279),
            f"xl/{strings_part}": shared,
        }
    )


def test_a_binary_workbook_has_its_merges_hidden_rows_and_errors():
    cells = {0: {0: "id", 1: "volume", 2: "lease_cost"}, 1: {0: "A", 1: 7, 2: 5}, 2: {0: "B", 1: 8}}
    reading = read("sites", xlsb(cells, hidden=[2], merge=(1, 2, 2, 2)))
    assert (rows(reading), "1 hidden or filtered row" in said(reading)) == ("A,5,7|B,5,8", True)
    assert "#DIV/0!" in str(read("sites", xlsb(cells | {3: {0: "C", 1: 1, 2: b"\7"}})).errors[0])


def shown(content):
    return [[cell.text for cell in row.values()] for row in source(content, "sites", AROUND).grid.rows.values()]


def test_a_binary_workbooks_values_are_those_that_calamine_reads():
    short = [(2, struct.pack("<i", bits)) for bits in (-7 << 2 | 2, 1234 << 2 | 3, 0x3FF80000, 0x3FF80001)]
    formulas = [(9, struct.pack("<d", 2.5) + bytes(10)), (8, wide("Sjö") + bytes(10)), (10, b"\1" + bytes(10))]
    cells = {0: dict(enumerate([*short, *formulas, (7, struct.pack("<I", 1))]))}
    content = xlsb(cells, strings=["no", "北山"])
    theirs = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    assert theirs == [[-7, 12.34, 1.5, 0.015, 2.5, "Sjö", True, "北山"]]
    assert shown(content) == [["-7", "12.34", "1.5", "0.015", "2.5", "Sjö", "TRUE", "北山"]]
    assert shown(xlsb(cells, strings=["no", "北山"], strings_part="SharedStrings.bin")) == shown(content)


def test_a_binary_workbook_has_its_number_formats():
    cells = {0: {0: "site", 1: "factor (%)"}, 1: {0: "A", 1: 1.2}, 2: {0: "B", 1: 0.8}}
    assert rows(read("site_rates", xlsb(cells, formats=[0, 9]))) == "1.2,A|0.8,B"
    formats = {"000": 7, "mmm yyyy": 46508, 14: 46509, 31: 46509, 46: 1.6875, "0.00 USD": 12.5}
    content = xlsb({0: dict(enumerate(formats.values()))}, formats=list(formats))
    assert shown(content) == [["007", "2027-05", "2027-05-02", "2027-05-02", "40:30:00", "12.5"]]


def xlsx(*cells, form=0):
    """As parts, with one row. Its last cell has the number format of this number."""
    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet("sites")
        sheet.write_row(0, 0, cells[:-1])
        sheet.write(0, len(cells) - 1, cells[-1], book.add_format({"num_format": form}))
    with zipfile.ZipFile(content) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


@pytest.mark.parametrize("form", [14, 27, 31, 36, 50, 58, 71, 81])
def test_a_built_in_date_format_of_any_country_gives_a_date(form):
    parts = xlsx(46509, form=14)
    parts["xl/styles.xml"] = parts["xl/styles.xml"].replace('numFmtId="14"', f'numFmtId="{form}"')
    assert shown(packed(parts)) == [["2027-05-02"]]


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        ("xl/styles.xml", '<family val="2"/>', '<family val="34"/>'),
        ("xl/styles.xml", '<color theme="1"/>', '<color rgb="red"/>'),
        ("xl/styles.xml", '<fill><patternFill patternType="none"/></fill>', "<fill/>"),
        ("xl/worksheets/sheet1.xml", "<pageMargins", '<pageSetup orientation="upright"/><pageMargins'),
        ("xl/workbook.xml", "<workbookView ", '<workbookView ownIdea="1" '),
        ("docProps/core.xml", "</dcterms:created>", " or so</dcterms:created>"),
    ],
)
def test_what_is_no_cell_cannot_spoil_a_workbook(part, old, new):
    parts = xlsx("A", 7)
    assert old in parts[part]
    assert shown(packed(parts | {part: parts[part].replace(old, new)})) == [["A", "7"]]


@pytest.mark.parametrize(
    "rename", [lambda n: n.replace("sharedS", "SharedS"), str.upper, lambda n: n.replace("/", "\\")], ids=range(3)
)
def test_a_parts_name_may_be_spelled_as_excel_allows(rename):
    assert shown(packed({rename(name): part for name, part in xlsx("A", 7).items()})) == [["A", "7"]]


def test_a_small_file_that_stands_for_a_vast_sheet_is_refused():
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table"))
    ods = f"""<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="sites">
        <table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="16000"
        office:value-type="float" office:value="1"/></table:table-row></table:table></office:spreadsheet></office:body>
        </office:document-content>"""
    with pytest.raises(ScenarioError, match="past the limit of 1,500,000 cells"):
        open_bytes(packed({"content.xml": ods}))


def test_a_far_cell_costs_no_more_than_a_near_one():
    assert shown(xlsb({0: {0: "id"}, 1_000_000: {16_000: 1}})) == [["id"], ["1"]]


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
    assert [row.pop("area", 0) > 0 for row in reading.sheets["sites"].values()] == [False, True, True, False]
    assert rows(reading) == "S0,49.5,-121.5,10.5|S1,61,11,10.5|S2,0.5,2.5,10.5|S3,10.5"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (layer({"type": "Point", "coordinates": [512000, 6712000]}), "names no coordinate system"),
        (layer({"type": "Polygon", "coordinates": [1]}), "not GeoJSON"),
        (layer()[:-5], "not valid JSON"),
        (b'{"a":' + b"[" * 100_000, "not GeoJSON"),
    ],
    ids=range(4),
)
def test_a_layer_that_cannot_be_used_says_why(content, cause):
    with pytest.raises(ScenarioError, match=cause):
        read("sites", content)
