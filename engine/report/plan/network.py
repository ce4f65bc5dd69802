"""The roads that a plan builds, the places that it opens, and its terminals and trains."""

from collections import defaultdict
from collections.abc import Iterator

from engine.plan import Plan
from engine.report.exhibits import Chart, Layer, bundled, stacked, sums, table_of
from engine.report.plan import frames
from engine.report.plan.topic import Topic
from engine.report.style import theme, words
from engine.scenario.chain import chain_of


def topics(plan: Plan) -> Iterator[Topic]:
    """Those that the scenario has."""
    chain = chain_of(plan.scenario)
    if chain.roads:
        yield _roads(plan)
    if any(place.open != "always" for place in chain.facilities.values()):
        yield _openings(plan)
    if chain.terminals:
        yield _terminals(plan)
    if chain.trains:
        yield _trains(plan)


def lane_name(origin: str, destination: str) -> str:
    return f"{origin} → {destination}"


def _roads(plan: Plan) -> Topic:
    """A road that costs nothing exists already."""
    chain, currency, used = chain_of(plan.scenario), plan.scenario.currency, {row.road: row for row in plan.roads}
    offered = [road for road in chain.roads.values() if road.cost]
    built = [road for road in offered if road.id in used]
    rows = []
    for road in sorted(chain.roads.values(), key=lambda road: (road not in built, not road.cost)):
        use, state = used.get(road.id), "Exists" if not road.cost else "Yes" if road.id in used else "No"
        figures = (
            (use.cost, len(chain.behind[road.id]), use.sites, use.cut) if use else (0, len(chain.behind[road.id]), 0, 0)
        )
        rows.append((road.id, state, road.cost, *figures))
    labels = (f"Cost ({currency})", f"Paid ({currency})", "Sites behind it", "Of which cut", "Cut behind it (m³)")
    table = table_of(["Road", "Built"], dict.fromkeys(labels, 0), rows, labels[1:2])
    if built:
        reached = {site for road in built for site in chain.behind[road.id]}
        cuts = [site.cut for site in plan.sites if site.cut and site.site in reached]
        which = f"{len(built)} of {len(offered)} roads" if offered[1:] else built[0].id
        finding = (
            f"The plan builds {which} for {words.money(sum(road.cost for road in built), currency)}. It cuts "
            f"{words.number(sum(cuts))} m³ on {words.count(len(cuts), words.site(plan.scenario))} "
            f"behind {'them' if built[1:] else 'it'}."
        )
    else:
        finding = "The plan builds no road." if offered else "Every road exists already."
    note = f"A {words.site(plan.scenario)} counts for its own road, and for each road that this one joins."
    return Topic("Roads built", finding, table, note, is_idle=not offered)


def _openings(plan: Plan) -> Topic:
    chain, currency = chain_of(plan.scenario), plan.scenario.currency
    places = sorted(chain.facilities.values(), key=lambda place: place.open != "auto")
    rows = [
        (
            place.id,
            "Plant" if place.id in chain.plants else "Terminal",
            "Yes" if place.id in plan.open else "No",
            "The plan" if place.open == "auto" else "The scenario",
            place.fixed_cost * len(chain.periods),
            place.fixed_cost * len(chain.periods) * (place.id in plan.open),
        )
        for place in places
    ]
    labels = (f"Fixed cost ({currency})", f"Paid ({currency})")
    table = table_of(["Place", "Kind", "Open", "Chosen by"], dict.fromkeys(labels, 0), rows, labels[1:])
    opened = [place.id for place in places if place.open == "auto" and place.id in plan.open]
    closed = [place.id for place in places if place.id not in plan.open]
    said = [f"opens {words.some(opened, 4)}"] if opened else []
    said += [f"keeps {words.some(closed, 4)} closed"] if closed else []
    return Topic("Open and closed", f"The plan {', and '.join(said)}.", table, "Fixed costs are for all periods.")


def _by_period(plan: Plan, title: str, unit: str, noun: str, amounts: dict[str, dict[str, float]]) -> Chart | None:
    """None where there is nothing to draw."""
    layers = [Layer(name, colour, amounts[name]) for name, colour in theme.coloured(amounts).items()]
    shown = bundled(layers, noun)
    return stacked(title, unit, plan.scenario.periods, shown) if shown else None


def _terminals(plan: Plan) -> Topic:
    chain, rows, arrivals = chain_of(plan.scenario), [], {}
    for name, terminal in chain.terminals.items():
        own = [row for row in plan.terminals if row.terminal == name]
        arrivals[name], stocks = dict(sums(own, "period", "received")), sums(own, "period", "stock")
        turnover = sum(row.received for row in own), sum(row.sent for row in own), stocks[chain.periods[-1]]
        opening, peak = sum(chain.stores[name].opening.values()), max(stocks.values(), default=0)
        rows.append((name, opening, *turnover, peak, terminal.storage))
    labels = ("Opening stock", "Received", "Sent", "Closing stock", "Highest stock", "Storage")
    table = table_of(["Terminal"], {f"{label} (m³)": 0 for label in labels}, rows)
    noun = words.site(plan.scenario)
    entering = [f for f in plan.flows if f.origin in chain.sites and f.destination in chain.terminals]
    if amount := words.quantities(plan.scenario, ((flow.cargo, flow.quantity) for flow in entering)):
        share = sum(f.quantity for f in entering) / sum(f.quantity for f in plan.flows if f.origin in chain.sites)
        used = [name for name, amounts in arrivals.items() if any(amounts.values())]
        finding = f"{amount} goes through {words.some(used, 3)}: {words.percent(share)} of what leaves the {noun}s."
    else:
        finding = f"No wood goes from a {noun} to a terminal."
    note = "Wood that passes two terminals is in both their rows." * (len(rows) > 1)
    chart = _by_period(plan, "Received by period", "m³", "terminal", arrivals)
    detail = "Terminal stock", frames.table(plan, "terminals")
    return Topic("Terminal use", finding, table, note, chart, detail, is_idle=not plan.terminals)


def _trains(plan: Plan) -> Topic:
    chain, currency, rows = chain_of(plan.scenario), plan.scenario.currency, []
    counts: dict[str, dict[str, float]] = defaultdict(dict)
    room = 0.0
    for lane, train in chain.trains.items():
        own = [row for row in plan.departures if (row.origin, row.destination) == lane]
        counts[lane_name(*lane)] |= {row.period: row.departures for row in own}
        trips, carried = sum(row.departures for row in own), sum(row.quantity for row in own)
        room += trips * train.payload
        full = 100 * carried / (trips * train.payload) if trips else None
        rows.append((lane_name(*lane), trips, carried, full, trips * train.cost))
    labels = ("Departures", "Carried (m³)", "Full (%)", f"Cost ({currency})")
    table = table_of(["Lane"], dict.fromkeys(labels, 0), rows, (labels[0], labels[3]))
    finding = "No train or ship departs."
    if trips := sum(row.departures for row in plan.departures):
        cost = words.money(sum(row.cost for row in plan.departures), currency)
        share = words.percent(sum(row.quantity for row in plan.departures) / room)
        finding = f"Trains or ships make {words.count(trips, 'departure')} for {cost}, and run {share} full."
    chart = _by_period(plan, "Departures by period", "Departures", "lane", counts)
    table = table._replace(frame=table.frame.astype({"Full (%)": float}))
    detail = "Departures", frames.table(plan, "departures")
    return Topic("Trains and ships", finding, table, "", chart, detail, is_idle=not trips)
