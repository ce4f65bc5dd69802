"""The hauliers' pack: the loads of each period, with their km and coordinates. It holds no money."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import pairwise

from engine.plan import Plan
from engine.plan.decisions import Flow
from engine.report.exhibits import Sheet, sums, table_of
from engine.report.packs import roads
from engine.report.plan.frames import Table
from engine.report.style import words
from engine.scenario import dates
from engine.scenario.cargoes import PLACES
from engine.scenario.chain import Chain, chain_of

_LOADS, _ONWARD = "Loads", "Onward loads"


def sheets(plan: Plan) -> Iterator[Sheet]:
    """Suppliers deliver their own goods, so those are not here."""
    chain, noun = chain_of(plan.scenario), words.site(plan.scenario)
    order = {period: at for at, period in enumerate(chain.periods)}
    trucked = [flow for flow in plan.flows if chain.lanes[flow.origin, flow.destination, flow.cargo].truck]
    trucked.sort(key=lambda flow: (order[flow.period], flow.origin))
    first, onward = ([f for f in trucked if (f.origin in chain.sites) == is_first] for is_first in (True, False))
    yield _cover(chain, first, onward)
    note = "Km are one way: as the scenario lists them, or else estimated from the straight line."
    note += " A part load counts as a fraction." * (not chain.settings.whole_loads)
    kinds = {"mills" if flow.origin in chain.plants else "terminals" for flow in onward}
    for name, flows, source in ((_LOADS, first, f"the {noun}s"), (_ONWARD, onward, words.listing(sorted(kinds)))):
        yield Sheet(name, _loads(chain, flows), f"{_count(flows)} from {source}", note, grouped=True)
    yield _departures(plan)
    yield _closed_roads(chain, {flow.origin for flow in first})


def _count(flows: Sequence[Flow]) -> str:
    return words.count(round(sum(flow.loads or 0 for flow in flows)), "load")


def _km(chain: Chain, flow: Flow) -> float | None:
    """None where the scenario has no distance."""
    return chain.lanes[flow.origin, flow.destination, flow.cargo].km or None


def _load_digits(chain: Chain) -> int:
    return int(not chain.settings.whole_loads)


def _cover(chain: Chain, first: Sequence[Flow], onward: Sequence[Flow]) -> Sheet:
    days = dict(zip(chain.periods, pairwise(dates.borders(chain.scenario)), strict=False))
    loads, volumes, later = (
        sums(first, "period", "loads"),
        sums(first, "period", "quantity"),
        sums(onward, "period", "loads"),
    )
    km = dict.fromkeys(chain.periods, 0.0)
    for flow in (*first, *onward):
        km[flow.period] += (flow.loads or 0) * (_km(chain, flow) or 0)
    has_km, rows = all(_km(chain, flow) for flow in (*first, *onward)), []
    for period in chain.periods:
        when = (days[period][0], days[period][1] - timedelta(days=1)) if days else (None, None)
        figures = later[period] if onward else None, km[period] if has_km else None
        rows.append((period, *when, loads[period], volumes[period], *figures))
    noun, places = words.site(chain.scenario), _load_digits(chain)
    digits = {f"Loads from {noun}s": places, "Their volume (m³)": 0, _ONWARD: places, "Loaded km": 0}
    table = table_of(["Period", "First day", "Last day"], digits, rows, digits).without_blanks()
    busiest = max(chain.periods, key=lambda period: loads[period] + later[period])
    peak = f", with the most in {busiest}" * bool(chain.periods[1:] and (first or onward))
    return Sheet("Haulage", table, f"{_count([*first, *onward])} by truck{peak}")


def _loads(chain: Chain, flows: Sequence[Flow]) -> Table:
    places = {row.id: (row.lat, row.lon) for table in PLACES for row in getattr(chain.scenario, table)}
    fleets = [chain.trucks[chain.lanes[f.origin, f.destination, f.cargo].truck or ""] for f in flows]
    units = {chain.unit(flow.cargo) for flow in flows}
    is_mixed, is_shared = len(units) > 1, len({fleet.haulier for fleet in chain.trucks.values()}) > 1
    rows = [
        (
            *(f.period, f.origin, f.destination, words.cargo(f.cargo)),
            ("Haulier" if fleet.haulier else "Company") if is_shared else None,
            chain.unit(f.cargo) if is_mixed else None,
            *(f.quantity, f.loads, _km(chain, f), *places[f.origin], *places[f.destination]),
        )
        for f, fleet in zip(flows, fleets, strict=True)
    ]
    quantity = "Quantity" if is_mixed else f"Quantity ({min(units, default='m³')})"
    digits = {quantity: 0, _LOADS: _load_digits(chain), "Km": 0}
    digits |= {f"{end} {axis}": 5 for end in ("From", "To") for axis in ("latitude", "longitude")}
    totals = [_LOADS] if is_mixed else [quantity, _LOADS]
    return table_of(["Period", "From", "To", "Cargo", "Trucks", "Unit"], digits, rows, totals).without_blanks()


def _departures(plan: Plan) -> Sheet:
    shipments = sorted(plan.departures, key=lambda row: plan.scenario.periods.index(row.period))
    rows = [(row.period, row.origin, row.destination, row.departures, row.quantity) for row in shipments]
    table = table_of(["Period", "From", "To"], {"Departures": 0, "Carried (m³)": 0}, rows, ["Departures"])
    finding = f"{words.count(sum(row.departures for row in shipments), 'departure')} by train or ship"
    return Sheet("Trains and ships", table, finding, grouped=True)


def _closed_roads(chain: Chain, used: set[str]) -> Sheet:
    rows = [(site, roads.name(chain, site), closed) for site in sorted(used) if (closed := roads.closed(chain, site))]
    table = table_of(["Site", "Road", "Road closed"], {}, rows).without_blanks().in_terms(chain.scenario)
    finding = f"Roads close for a time at {words.count(len(rows), words.site(chain.scenario))}"
    return Sheet("Closed roads", table, finding, "No load is planned from there in those periods.")
