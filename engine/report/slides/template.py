"""A company's own look. Each slide is drawn as usual, and then fitted to the room that the template gives content."""

import re
from copy import deepcopy
from itertools import count
from typing import Any

from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.shapes import MSO_SHAPE, MSO_SHAPE_TYPE, PP_PLACEHOLDER
from pptx.enum.text import MSO_AUTO_SIZE
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.util import Pt

from engine.report.slides.canvas import NUMBER, Box, Fit, Slide, colour, text_height
from engine.report.slides.template_file import emptied
from engine.report.style import theme
from engine.scenario.problems import refusal

_DRAWN = Box(32, 94, 896, 438)  # all of a usual slide below its title
_SMALLEST, _SMALLEST_ON_MAPS = 9, 8  # points of text, on a slide of the usual 10 inches or wider
_BODIES = (PP_PLACEHOLDER.BODY, PP_PLACEHOLDER.OBJECT)
_MARGINAL = (PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER, PP_PLACEHOLDER.DATE)
_NARROW_FONTS, _WIDE_FONTS = "Calibri|Carlito|Narrow|Condensed", "Verdana|DejaVu|Montserrat|Century Gothic|Lucida"


class Template:
    """Raises ScenarioError with the cause where the file cannot be used."""

    def __init__(self, content: bytes) -> None:
        self.deck = emptied(content)
        try:
            self.layout = self._plainest()
            _number_title_first(self.layout)
            master = self.layout.slide_master
            self._theme = master.part.part_related_by(RELATIONSHIP_TYPE.THEME).blob.decode(errors="replace")
            self._title = _box(_holders(self.layout, PP_PLACEHOLDER.TITLE)[0])
            self._room, self._title_size = self._content_area(), self._own_title_size()
        except (AttributeError, KeyError, TypeError):
            raise refusal(
                "The template's slide master is incomplete. Open it in PowerPoint and save it anew."
            ) from None

    @property
    def text_fit(self) -> Fit:
        """For drawing the slides, so that `fit` leaves no text too small to read."""
        across, down = self._room.width / _DRAWN.width, self._room.height / _DRAWN.height
        text = self._text_scale(across, down)
        return Fit(int(self._least(_SMALLEST) / text), across * self._narrowness("minor") / text, down / text)

    def fit(self, slide: Any) -> None:
        title, room = slide.shapes.title, self._room
        for shape in list(slide.shapes):
            if shape != title and (shape.is_placeholder or shape.name == NUMBER):
                shape.element.getparent().remove(shape.element)
            elif shape != title:
                self._move(shape)
        self._retitle(title)
        panel = Slide.styled(slide.shapes.add_shape(MSO_SHAPE.RECTANGLE, *room.lengths), "white")
        panel.name = "Background"  # charts and text stay legible on a dark or pictured slide
        title.element.addprevious(panel.element)
        for holder in _holders(self.layout, PP_PLACEHOLDER.SLIDE_NUMBER, PP_PLACEHOLDER.FOOTER):
            if holder.has_text_frame and holder.text_frame.text.strip():
                slide.shapes.clone_placeholder(holder)
                shown = slide.shapes[-1].text_frame._txBody
                shown.getparent().replace(shown, words := deepcopy(holder.text_frame._txBody))
                for link in words.xpath(".//*[@r:id]"):
                    link.getparent().remove(link)

    def _plainest(self) -> Any:
        """The first master's layout for a title alone, or else the one with the least beside a title above."""
        found = []
        for number, master in enumerate(self.deck.slide_masters):
            for layout in master.slide_layouts:
                title = next(iter(_holders(layout, PP_PLACEHOLDER.TITLE)), None)
                depth = (title.top + title.height) / self.deck.slide_height if title and title.height else 1
                if depth < 0.4:
                    others = [each for each in layout.placeholders if each.placeholder_format.type not in _MARGINAL]
                    found.append(
                        ((depth > 0.28, number, layout.element.get("type") != "titleOnly", len(others)), layout)
                    )
        if not found:
            raise refusal(
                "No layout of the template has a title at the top. "
                "In PowerPoint's View → Slide Master, add a layout such as Title Only."
            )
        return min(found, key=lambda pair: pair[0])[1]

    def _content_area(self) -> Box:
        """Where the master puts a slide's text, from just below the title."""
        width, height = self.deck.slide_width.pt, self.deck.slide_height.pt
        top = self._title.top + self._title.height + 2
        for body in (_box(each) for each in _holders(self.layout.slide_master, *_BODIES) if each.height):
            start = top if body.top < top + 0.03 * height else body.top
            left, bottom = max(body.left, 0), min(body.top + body.height, height)
            if body.width > 0.6 * width and bottom - start > 0.5 * height:
                return Box(left, start, min(body.width, width - left), bottom - start)
        return Box(0.05 * width, top, 0.9 * width, 0.92 * height - top)

    def _own_title_size(self) -> float:
        (title,), master = _holders(self.layout, PP_PLACEHOLDER.TITLE)[:1], self.layout.slide_master
        sizes = title.element.xpath(".//a:lvl1pPr/a:defRPr/@sz")
        sizes += master.element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr/a:defRPr/@sz")
        return int(sizes[0]) / 100 if sizes and sizes[0].isdecimal() else 28

    def _narrowness(self, role: str) -> float:
        """The size at which the theme's font is as wide as Calibri."""
        found = re.search(rf'<a:{role}Font>\s*<a:latin typeface="([^"]*)', self._theme)
        font = found[1] if found else ""
        return 1 if re.search(_NARROW_FONTS, font) else 0.8 if re.search(_WIDE_FONTS, font) else 0.9

    def _text_scale(self, across: float, down: float) -> float:
        return min(across * self._narrowness("minor"), down)

    def _least(self, size: float) -> float:
        return size * min(float(self.deck.slide_width.pt) / 720, 1)

    def _move(self, shape: Any) -> None:
        room, box, smallest = self._room, _box(shape), _SMALLEST
        across, down = room.width / _DRAWN.width, room.height / _DRAWN.height
        left, top = room.left + (box.left - _DRAWN.left) * across, room.top + (box.top - _DRAWN.top) * down
        text = self._text_scale(across, down)
        if shape.shape_type == MSO_SHAPE_TYPE.GROUP:  # a map keeps its shape
            across = down = min(across, down)
            text, smallest = self._text_scale(across, down), _SMALLEST_ON_MAPS
        moved = Box(left, top, box.width * across, box.height * down)
        shape.left, shape.top, shape.width, shape.height = moved.lengths
        factors = {"sz": text, "marT": text, "marB": text, "marL": across, "marR": across}
        least = max(round(100 * self._least(smallest)), 100)  # in hundredths of a point
        roots = [shape.element, *([shape.chart.element] if getattr(shape, "has_chart", False) else ())]
        for element in (element for root in roots for element in root.iter()):
            own = {"gridCol": {"w": across}, "tr": {"h": down}, "spcPts": {"val": text}}
            for name, factor in own.get(element.tag.rpartition("}")[2], factors).items():
                if value := element.get(name):
                    element.set(name, str(max(int(int(value) * factor) // 10 * 10, least if name == "sz" else 0)))
        accent = re.search(r'<a:accent1>\s*<a:srgbClr val="([0-9A-Fa-f]{6})"', self._theme)
        if getattr(shape, "has_table", False) and accent and theme.ink_on(f"#{accent[1]}") == "white":
            for cell in (cell for cell in shape.table.rows[0].cells if cell.fill.fore_color.rgb == colour(theme.GREEN)):
                cell.fill.fore_color.theme_color = MSO_THEME_COLOR.ACCENT_1

    def _retitle(self, title: Any) -> None:
        """In the template's own style and place, and as large as fits. There is room for bold and for capitals."""
        frame, box = title.text_frame, self._title
        words, body = frame.text, frame._txBody.bodyPr
        body.clear()
        frame.text, frame.word_wrap, frame.auto_size = words, True, MSO_AUTO_SIZE.NONE
        has_capitals = any(each.element.xpath(".//*[@cap = 'all']") for each in (self.layout, self.layout.slide_master))
        measured, width = words.upper() if has_capitals else words, (box.width - 15) * self._narrowness("major") / 1.05
        size = int(min(self._title_size, self.deck.slide_width.pt / 34))
        while size > _SMALLEST and text_height(measured, width, size) > box.height - 4:
            size -= 1
        for run in (run for paragraph in frame.paragraphs for run in paragraph.runs):
            run.font.size = Pt(size)


def _number_title_first(layout: Any) -> None:
    """PowerPoint knows a title by its type, but python-pptx by its having index 0."""
    title = _holders(layout, PP_PLACEHOLDER.TITLE)[0]
    taken = {holder.placeholder_format.idx for holder in layout.placeholders}
    free = (number for number in count(1) if number not in taken)
    for holder in layout.placeholders:
        if holder.placeholder_format.idx == 0:
            holder.element.ph.idx = next(free)
    title.element.ph.idx = 0


def _holders(owner: Any, *kinds: Any) -> list[Any]:
    return [each for each in owner.placeholders if each.placeholder_format.type in kinds]


def _box(shape: Any) -> Box:
    return Box(*(length / Pt(1) for length in (shape.left, shape.top, shape.width, shape.height)))
