"""Markers and labels as small SVG images. The browser draws their text, so every script is shaped correctly."""

import base64
import html
from typing import Any

from engine.report.style.measure import ems, shortened
from engine.report.style.theme import INK, ink_on

LABEL_HEIGHT, LABEL_LENGTH = 18, 26
_SHARPNESS = 2
FONTS = "Arial, Liberation Sans, sans-serif"
_SHAPES = {
    "site": '<circle cx="12" cy="12" r="10" {}/>',
    "plant": '<rect x="3" y="3" width="18" height="18" {}/>',
    "terminal": '<path d="M7 2h10l6 10-6 10H7L1 12z" {}/>',
    "customer": '<path d="M12 2 23 21H1z" {}/>',
    "supplier": '<path d="M12 1 23 12 12 23 1 12z" {}/>',
    "home": '<path d="M12 1 23 12h-4v10H5V12H1z" {}/>',
}


def marker(shape: str, colour: str, *, filled: bool = True, mark: str = "") -> dict[str, Any]:
    paint = (
        f'fill="{colour}" stroke="white" stroke-width="2"'
        if filled
        else f'fill="white" stroke="{colour}" stroke-width="3"'
    )
    inside = (
        f'<text x="12" y="16.5" text-anchor="middle" font-family="{FONTS}" font-size="{13 if len(mark) < 3 else 9}" '
        f'font-weight="700" fill="{ink_on(colour) if filled else INK}">{html.escape(mark)}</text>'
    )
    return _icon(_SHAPES[shape].format(paint) + inside * bool(mark), 24, 24)


def label(name: str, *, bold: bool) -> dict[str, Any]:
    width = label_width(name, bold=bold)
    return _icon(
        f'<rect y="1" width="{width}" height="16" fill="white"/>'
        f'<text x="{width / 2}" y="13" text-anchor="middle" font-family="{FONTS}" '
        f'font-size="{13 if bold else 11}" font-weight="{700 if bold else 400}" fill="{INK}">'
        f"{html.escape(shortened(name, LABEL_LENGTH))}</text>",
        width,
        LABEL_HEIGHT,
    )


def label_width(name: str, *, bold: bool) -> int:
    """An estimate in pixels that errs on the wide side."""
    return round(ems(shortened(name, LABEL_LENGTH)) * (14 if bold else 11)) + 4


def _icon(body: str, width: int, height: int) -> dict[str, Any]:
    size = {"width": width * _SHARPNESS, "height": height * _SHARPNESS}
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '.format(**size)
    svg += f'viewBox="0 0 {width} {height}">{body}</svg>'
    return {"url": "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode(), **size}
