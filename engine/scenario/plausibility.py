"""Values that are allowed, but more likely a slip than true: a percent for a share, or a place on the wrong side."""

from collections.abc import Collection, Iterator
from statistics import median, median_low
from typing import Any

from engine.scenario.cargoes import PLACES
from engine.scenario.chain import Chain
from engine.scenario.columns import Column, columns
from engine.scenario.lanes import great_circle
from engine.scenario.problems import Problem
from engine.scenario.schema import TABLES, Intake, Plant, Record, Settings, Truck
from engine.scenario.sheets import Rows
from engine.scenario.values import Trapezoid

SWAPPED = "The coordinates look swapped"
_FAR_KM, _REMOTE_KM = 300.0, 2000.0
_MOST_NAMED = 10

Spot = tuple[float, float]


def unusual(chain: Chain) -> Iterator[Problem]:
    """One warning for each field, at the first row that lies outside its usual range."""
    records: dict[str, type[Record]] = {"settings": Settings, **TABLES}
    for table, record in records.items():
        rows = getattr(chain.scenario, table) if record.KEY else [chain.settings]
        for column in (column for column in columns(record).values() if column.usual):
            odd = [(n, row, v) for n, row in enumerate(rows, 1) if (v := _outside(column, row, chain))]
            for number, row, value in odd[:1]:
                name = ", ".join(filter(None, (getattr(row, key) for key in record.KEY))) or None
                advice = _advice(column, value, len(odd) - 1)
                yield Problem(advice, table, number if name else None, column.name, f"{value:.12g}", name)


def _outside(column: Column, row: Any, chain: Chain) -> float | None:
    value, (low, high) = getattr(row, column.name), column.usual or (0, 0)
    value = value.highest if isinstance(value, Trapezoid) else value
    return value if value and not low <= value <= high and _unit(row, chain) in ("m³", "t") else None


def _unit(row: Any, chain: Chain) -> str:
    """Nothing is known of what is usual for a product that is counted in litres or pieces."""
    if isinstance(row, Plant | Intake):
        return chain.unit(chain.plants[row.plant if isinstance(row, Intake) else row.id].product)
    return chain.unit(row.cargo) if isinstance(row, Truck) else "m³"


def _advice(column: Column, value: float, others: int) -> str:
    low, high = column.usual or (0, 0)
    usual = f"{f'{low:g} to' if low else 'at most'} {high:,g} {column.unit}".strip()
    is_percent = high <= 5 and low <= value / 100 <= high and "CO₂" not in column.unit
    remedy = f"If it is {value:g}%, enter {value / 100:g}." if is_percent else "Check its unit."
    more = f" The same goes for {others:,} more of the rows." if others else ""
    return f"This is used as it stands, but is usually {usual}. {remedy}{more}"


def misplaced(chain: Chain) -> Iterator[Problem]:
    """Places far from the others, with the slip that would explain it."""
    rows = ((table, n, place) for table in PLACES for n, place in enumerate(getattr(chain.scenario, table), 1))
    places = [(table, n, place.id, (place.lat, place.lon)) for table, n, place in rows if place.lat is not None]
    spots = [spot for *_, spot in places if any(spot)]
    if not spots and not any(truck.cost_per_km or truck.co2_per_km for truck in chain.trucks.values()):
        return  # nothing rests on the distances
    # Where as many lie east as west, the west is believed: a minus sign is lost more often than added.
    centre = (median_low(s[0] for s in spots), median_low(s[1] for s in spots)) if spots else (0, 0)
    spread = median(great_circle(spot, centre) for spot in spots) if spots else 0
    if whole := next(_swapped_table(places), None):
        yield whole
        return
    found = [
        Problem(slip[1], table, number, slip[0], f"{spot[slip[0] == 'lon']:g}", name)
        for table, number, name, spot in places
        if (slip := _slip(spot, centre, spread, len(spots)))
    ]
    yield from found[:_MOST_NAMED]
    if rest := found[_MOST_NAMED:]:
        yield Problem(f"The coordinates of {len(rest):,} more places look wrong too.", rest[0].table)


def spots_in(rows: Rows) -> dict[str, Spot]:
    """Of the rows that have a position."""
    found = ((str(row.get("id")), row.get("lat"), row.get("lon")) for row in rows.values())
    return {name: (a, b) for name, a, b in found if isinstance(a, int | float) and isinstance(b, int | float)}


def swapped_by(own: Collection[Spot], others: Collection[Spot], turned: Spot | None = None) -> float:
    """The km to the others, if exchanging its axes would bring `own` among them, and else 0.

    `turned` is where its middle would then lie, if that is not just its longitude and latitude.
    """
    if not (own and others):
        return 0
    (lat, lon), there = _middle(own), _middle(others)
    km, turned = great_circle((lat, lon), there), turned or (lon, lat)
    return km if km > _FAR_KM and abs(turned[0]) <= 90 and great_circle(turned, there) < km / 4 else 0


def _middle(spots: Collection[Spot]) -> Spot:
    return median_low(spot[0] for spot in spots), median_low(spot[1] for spot in spots)


def _swapped_table(places: list[tuple[str, int, str, Spot]]) -> Iterator[Problem]:
    """A table whose every place is swapped, though it may outnumber the rest. Of two tables, it could be either."""
    tables = list(dict.fromkeys(table for table, *_ in places))
    for table in tables:
        own, others = ([spot for t, *_, spot in places if (t == table) == is_own] for is_own in (True, False))
        if not (own[1:] and (km := swapped_by(own, others))):
            continue
        sides = ((own, [_middle(others)]), (others, [_middle(own)]))
        if all(swapped_by([spot], there) for spots, there in sides for spot in spots):
            either = " in this table, or else in the other places'" * (len(tables) == 2)
            far = f"all {len(own):,} lie {km:,.0f} km from the other places"
            yield Problem(f"{SWAPPED}: {far}. Exchange lat and lon{either}.", table)


def _slip(spot: Spot, centre: Spot, spread: float, count: int) -> tuple[str, str] | None:
    """The field to look at, and why."""
    (lat, lon), km = spot, great_circle(spot, centre)
    if not any(spot):
        return "lat", "0, 0 is in the sea off Africa, and its lanes are measured from there. Correct or clear both."
    if km <= _FAR_KM:
        return None
    far = f"this is {km:,.0f} km from the other places"
    slips = [
        ((lat, -lon), "lon", f"A minus sign looks lost: {far}, and at {-lon:g} it is among them. West is negative."),
        ((-lat, lon), "lat", f"A minus sign looks lost: {far}, and at {-lat:g} it is among them. South is negative."),
        ((-lat, -lon), "lon", f"Minus signs look lost: {far}, and at {-lat:g}, {-lon:g} it is among them."),
    ]
    if abs(lon) <= 90 and count > 2:
        slips.append(((lon, lat), "lat", f"{SWAPPED}: {far}. Exchange lat and lon."))
    mended, field, advice = min(slips, key=lambda slip: great_circle(slip[0], centre))
    if great_circle(mended, centre) < km / 4:
        return field, advice
    if count > 2 and km > max(_REMOTE_KM, 10 * spread):
        return "lat", f"Check the coordinates: {far}."
    return None
