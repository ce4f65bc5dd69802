"""Price tiers as steps, drawn from sheets that may be half filled in."""

from collections import defaultdict
from itertools import cycle

import plotly.graph_objects as go

from engine.report import sheet_units
from engine.report.style import theme, words
from engine.scenario.cargoes import PELLETS
from engine.scenario.sheets import LISTS, Sheets, flat_columns, names_in

_AXES = {"supplier_tiers": ("Order", "capacity"), "truck_tiers": ("Trucks hired", "max_hired")}
_MOST_LINES = 24


def staircase(sheets: Sheets, table: str) -> go.Figure | None:
    """A line for each supplier or cargo, which ends at the most that can be ordered. None with no tier to draw."""
    (owner, threshold, *_), (axis, most) = LISTS[table].KEY, _AXES[table]
    (owners,) = LISTS[table].REFERS[owner]
    tiers: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
    for row in sheets[table].values():
        start, price = row.get(threshold, ""), row.get("price", "")
        if owner in row and not isinstance(start, str) and not isinstance(price, str):
            tiers[str(row[owner]), str(row.get("period", ""))].append((max(start, 1), price))
    if not tiers:
        return None
    ends = {row.get(LISTS[owners].KEY[0]): row.get(most, 0) for row in sheets[owners].values()}
    colours = dict(zip(names_in(sheets, owners), cycle(theme.SUPPLIER_COLOURS), strict=False))
    colours |= theme.CARGO_COLOURS if owner == "cargo" else {}
    units = sheet_units.of_columns(sheets, table, flat_columns(table))
    sold = {} if owner == "cargo" else _sold(sheets)
    chart = theme.figure(x=axis + f" ({units[threshold]})" * bool(sold), y=f"Price ({units['price']})", height=300)
    for (name, period), steps in list(tiers.items())[:_MOST_LINES]:
        starts, prices = zip(*sorted(steps), strict=True)
        end = ends.get(name, 0)
        chart.add_scatter(
            x=[*starts, max(starts[-1], 0 if isinstance(end, str) else end)],
            y=[*prices, prices[-1]],
            name=theme.text(sold.get(name, words.cargo(name)) + f", {period}" * bool(period)),
            mode="lines+markers",
            line={"shape": "hv", "color": colours.get(name, theme.GREY), "dash": "dot" if period else "solid"},
            marker_size=[8] * len(starts) + [0],
            hovertemplate="From %{x:,}: %{y:,}",
        )
    return chart.update_xaxes(rangemode="tozero").update_layout(showlegend=True)


def _sold(sheets: Sheets) -> dict[str, str]:
    """Each supplier's name, with its cargo and unit unless they all sell pellets."""
    cargoes = {str(row.get("id")): str(row.get("cargo", PELLETS)) for row in sheets["suppliers"].values()}
    if set(cargoes.values()) <= {PELLETS}:
        return {name: name for name in cargoes}
    return {name: f"{name} ({cargo}, {sheet_units.of_cargo(sheets, cargo)})" for name, cargo in cargoes.items()}
