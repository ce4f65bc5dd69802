"""One look for every chart and map. The palettes are Okabe and Ito's and Paul Tol's, safe for colour-blind readers."""

import html
from collections.abc import Iterable
from itertools import cycle

import plotly.graph_objects as go

from engine.scenario import Scenario

INK = "#1d2923"
GREEN = "#1f6b4f"
ORANGE = "#d55e00"
BLUE = "#0072b2"
FAINT = "#55615a"
GREY = "#8a948e"
PALE = "#d9dfd9"

CARGO_COLOURS = {
    "logs": "#7a4f24",
    "residue": "#b9a500",
    "chips": "#009e73",
    "lumber": "#e69f00",
    "mdf": "#0072b2",
    "ethanol": "#cc79a7",
    "byproduct": "#56b4e9",
    "pellets": "#6b6b6b",
}
_OWN_COLOURS = ("#cc6677", "#332288", "#44aa99", "#882255", "#999933", "#117733", "#88ccee", "#aa4499")
SITE_COLOURS = ("#117733", "#332288", "#aa4499", "#44aa99", "#cc6677", "#999933", "#882255", "#88ccee", "#ddcc77")
SUPPLIER_COLOURS = ("#4477aa", "#ee6677", "#ccbb44", "#228833", "#66ccee", "#aa3377", "#bbbbbb")
CREW_COLOURS = (*SUPPLIER_COLOURS[:-1], "#ee7733", "#332288", "#44aa99", "#882255", "#7a4f24", "#ffaabb")

WATERFALL = {
    "orientation": "h",
    "textposition": "outside",
    "cliponaxis": False,
    "hoverinfo": "y+text",
    "decreasing_marker_color": ORANGE,
}


def cargo_colours(scenario: Scenario) -> dict[str, str]:
    """The built-in cargoes keep their colours, and the user's own take theirs in the order listed."""
    names = dict.fromkeys([row.id for row in scenario.assortments] + [row.id for row in scenario.products])
    return CARGO_COLOURS | dict(zip((name for name in names if name not in CARGO_COLOURS), cycle(_OWN_COLOURS)))


def site_colours(scenario: Scenario) -> dict[str, str]:
    return dict(zip((site.id for site in scenario.sites), cycle(SITE_COLOURS), strict=False))


def supplier_colours(scenario: Scenario) -> dict[str, str]:
    return dict(zip((supplier.id for supplier in scenario.suppliers), cycle(SUPPLIER_COLOURS), strict=False))


def coloured(names: Iterable[str]) -> dict[str, str]:
    """For terminals and lanes, which have no colour of their own."""
    return dict(zip(names, cycle(SUPPLIER_COLOURS), strict=False))


def rgb(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))


def pale(colour: str) -> str:
    return "#" + bytes(255 - (255 - part) // 4 for part in rgb(colour)).hex()


def ink_on(colour: str) -> str:
    """White or black, whichever is easier to read on a colour."""
    red, green, blue = rgb(colour)
    return "black" if 0.299 * red + 0.587 * green + 0.114 * blue > 130 else "white"


def text(words: str) -> str:
    """Users' words for a Plotly label, which would otherwise read them as HTML, LaTeX or a template."""
    return html.escape(words, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def texts(words: Iterable[str]) -> list[str]:
    return [text(word) for word in words]


def figure(*, x: str = "", y: str = "", height: int = 330) -> go.Figure:
    """An empty chart with its axis titles. The legend sits above the data, never on it."""
    axis = {"automargin": True, "fixedrange": True, "gridcolor": "#e9ede8", "zerolinecolor": PALE}
    axis |= {"separatethousands": True, "exponentformat": "none", "ticklabelstandoff": 4}
    return go.Figure(
        layout={
            "template": "none",
            "height": height,
            "font": {"family": "Source Sans, Segoe UI, sans-serif", "size": 13, "color": INK},
            "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "barmode": "stack",
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.02,
                "yanchor": "bottom",
                "traceorder": "normal",
                "font": {"size": 12},
            },
            "xaxis": axis | {"title": {"text": text(x), "standoff": 8, "font": {"size": 13}}},
            "yaxis": axis | {"title": {"text": text(y), "standoff": 8, "font": {"size": 13}}},
        }
    )
