"""Reading workbooks and decks without the libraries that wrote them."""

import io
import re
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

import openpyxl
from pptx import Presentation
from python_calamine import CalamineWorkbook

_OWN_FORMULA = re.compile(r"=(SUM\('|SUM\([A-Z]+\d+[:,]|SUM\([B-Z]\d+\)|SUBTOTAL|B\d|'Income statement'!B)")


def sheets(content):
    """Each sheet's stored values."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}


def records(rows):
    """A plan sheet's table, as a dict for each row, totals included."""
    return [{label: cell for label, cell in zip(rows[3], row, strict=True) if label} for row in rows[4:]]


def parts(content, pattern):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = sorted(filter(re.compile(pattern).fullmatch, archive.namelist()), key=lambda name: (len(name), name))
        return [archive.read(name) for name in names]


class Slide(NamedTuple):
    title: str
    text: str
    rows: list
    boxes: list


def _text(node):
    return "\n".join("".join(t.text or "" for t in p.iterfind(".//{*}t")) for p in node.iterfind(".//{*}p"))


def slides(content):
    found = []
    for root in map(ElementTree.fromstring, parts(content, r"ppt/slides/slide\d+\.xml")):
        (title,) = (shape for shape in root.iterfind(".//{*}sp") if shape.find(".//{*}ph[@type='title']") is not None)
        rows = [[_text(cell) for cell in row.iterfind("{*}tc")] for row in root.iterfind(".//{*}tr")]
        boxes = [
            [int(v) / 12700 for part in frame[:2] for v in part.attrib.values()]
            for frame in root.iterfind(".//{*}xfrm")
        ]
        found.append(Slide(_text(title), _text(root), rows, boxes))
    return found


def slide_with(slides, text):
    """The first whose title or table has it."""
    return next(slide for slide in slides if text in slide.title or any(text in row for row in slide.rows))


def charts(content):
    """Each chart's series, as a list of (category or x, value)."""

    def values(series, *tags):
        node = next(found for tag in tags if (found := series.find(f"{{*}}{tag}")) is not None)
        return {point.get("idx"): point[0].text for point in node.iterfind(".//{*}pt")}

    def pairs(series):
        names = values(series, "cat", "xVal")
        return [(names[at], float(value)) for at, value in values(series, "val", "yVal").items() if value]

    roots = map(ElementTree.fromstring, parts(content, r"\w+/charts/chart\d+\.xml"))
    return [[pairs(series) for series in root.iterfind(".//{*}ser")] for root in roots]


def users_formulas(workbook, deck=None):
    """Whatever a spreadsheet would run or follow, beyond the workbook's own sums and links to its sheets."""
    found = []
    for content in (workbook, *(parts(deck, r"ppt/embeddings/.*\.xlsx") if deck else ())):
        book = openpyxl.load_workbook(io.BytesIO(content))
        cells = [cell for sheet in book for row in sheet for cell in row]
        own = {"'" + name.replace("'", "''") + "'!A1" for name in book.sheetnames}
        found += [c.value for c in cells if c.data_type == "f" and not _OWN_FORMULA.match(c.value)]
        found += [c.value for c in cells if c.hyperlink and c.hyperlink.location not in own]
    references = re.findall(r"<c:f>(.*?)</c:f>", b"".join(parts(workbook, r"xl/charts/.*\.xml")).decode())
    return found + [reference for reference in references if "x!" in reference]


def formulas(content):
    """Each formula's sheet, text, stored value, and what it comes to from the stored values that it refers to."""
    book, stored = openpyxl.load_workbook(io.BytesIO(content)), sheets(content)

    def value(name, cell):
        row = stored[name][cell.row - 1]
        return row[cell.column - 1] or 0

    def worked_out(own, formula):
        def values(found):
            name = found[1] or own
            return str(sum(value(name, c) for row in book[name][f"{found[2]}:{found[3] or found[2]}"] for c in row))

        text = re.sub(r"(?:'([^']+)'!)?([A-Z]+\d+)(?::([A-Z]+\d+))?", values, formula[1:])
        return eval(text, {"SUM": lambda *parts: sum(parts), "SUBTOTAL": lambda _, total: total})

    cells = [(sheet.title, cell) for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    return [(name, cell.value, value(name, cell), worked_out(name, cell.value)) for name, cell in cells]


def company_template():
    """A 4:3 presentation with a footer, and a slide and notes that must not get out."""
    deck, content = Presentation(), io.BytesIO()
    deck.slide_layouts[5].placeholders[2].text = "Acme Forests"
    slide = deck.slides.add_slide(deck.slide_layouts[1])
    slide.shapes.title.text = slide.notes_slide.notes_text_frame.text = deck.core_properties.subject = "Secret"
    deck.save(content)
    return content.getvalue()
