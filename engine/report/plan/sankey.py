"""The wood's way from the forest to the buyers, with the sites as one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from engine.plan import Plan
from engine.report.exhibits import sums
from engine.report.plan import frames, wood
from engine.report.plan.frames import Table
from engine.report.style import measure, theme, words
from engine.scenario.chain import chain_of

_MOST = {"supplier": 3, "assortment": 8, "terminal": 5, "plant": 5, "buyer": 9}


class Node(NamedTuple):
    """A kind keeps a user's name apart from ours, and from another of theirs."""

    kind: str
    name: str


class Link(NamedTuple):
    """`width` is in wood. For a plant's product, it is the wood that went into the `quantity`."""

    source: Node
    target: Node
    cargo: str
    quantity: float
    width: float
    by_train: bool = False

    @property
    def origin(self) -> str:
        return self.source.name

    @property
    def destination(self) -> str:
        return self.target.name


def links(plan: Plan) -> list[Link]:
    """Over all periods. As much wood leaves each assortment, terminal and plant as enters it."""
    return _merged(list(_links(plan)))


def _links(plan: Plan) -> Iterator[Link]:
    """An assortment's node stands for all the roadsides, and takes in what is bought too."""
    chain, balances = chain_of(plan.scenario), wood.balances(plan)
    pool = {row.cargo: Node("assortment", words.cargo(row.cargo)) for row in balances}
    forest = Node("source", words.count(sum(site.cut > 0 for site in plan.sites), words.site(plan.scenario)))
    kinds: dict[str, Iterable[str]] = {"terminal": chain.terminals, "plant": chain.plants, "buyer": chain.customers}
    places = {name: Node(kind, name) for kind, names in kinds.items() for name in names}

    def node(place: str, cargo: str) -> Node:
        return places.get(place) or pool[cargo]

    def carrying(source: Node, target: Node, cargo: str, quantity: float, by_train: bool = False) -> Link:
        return Link(source, target, cargo, quantity, quantity, by_train)

    for row in balances:
        yield carrying(forest, pool[row.cargo], row.cargo, row.cut)
    for place, store in chain.stores.items():
        for cargo in (cargo for cargo, stock in store.opening.items() if stock):
            yield carrying(Node("source", "Opening stock"), node(place, cargo), cargo, store.opening[cargo])
    for order in (order for order in plan.orders if order.cargo in pool):
        yield carrying(Node("supplier", order.supplier), pool[order.cargo], order.cargo, order.quantity)
    for grade in plan.downgrades:
        yield carrying(pool[grade.assortment], pool[grade.becomes], grade.assortment, grade.quantity)
    used, made = sums(plan.intakes, "plant", "used"), sums(plan.production, "plant", "made")
    for f in plan.flows:
        if f.cargo in pool:
            by_train = (f.origin, f.destination) in chain.trains
            yield carrying(node(f.origin, f.cargo), places[f.destination], f.cargo, f.quantity, by_train)
        elif chain.cargoes.is_made(f.cargo) and f.quantity:
            width = used[f.origin] * f.quantity / made[f.origin]
            yield Link(places[f.origin], places[f.destination], f.cargo, f.quantity, width)
    for row in balances:
        yield carrying(pool[row.cargo], Node("end", "Discarded"), row.cargo, row.discarded)
    for held in (held for held in plan.stocks if held.period == chain.periods[-1]):
        yield carrying(node(held.place, held.cargo), Node("end", "Closing stock"), held.cargo, held.stock)


def _merged(found: Sequence[Link]) -> list[Link]:
    groups = defaultdict(list)
    for link in found:
        groups[link.source, link.target, link.cargo, link.by_train].append(link)
    merged = (
        group[0]._replace(quantity=sum(link.quantity for link in group), width=sum(link.width for link in group))
        for group in groups.values()
    )
    return [link for link in merged if link.width > 1e-6 and link.source != link.target]


def _bundled(found: Sequence[Link]) -> list[Link]:
    """Where a kind has too many nodes to read, the smallest become one."""
    sizes = sums(found, "source", "width") | sums(found, "target", "width")
    others: dict[Node, Node] = {}
    for kind, most in _MOST.items():
        ranked = [node for node, _ in sizes.most_common() if node.kind == kind]
        if len(ranked) > most:
            small = ranked[most - 1 :]
            others |= dict.fromkeys(small, Node("others", words.count(len(small), f"other {kind}")))
    return _merged(
        [k._replace(source=others.get(k.source, k.source), target=others.get(k.target, k.target)) for k in found]
    )


def table(plan: Plan) -> Table:
    return frames.headed(plan.scenario, "wood_routes", links(plan))


def note(plan: Plan) -> str:
    """What the widths mean, and what they leave out."""
    chain, said = chain_of(plan.scenario), []
    if any(row.made for row in plan.production):
        said.append("A plant's product is drawn as wide as the wood that went into it, and labelled in its own unit.")
    if plan.departures:
        said.append("A dark band goes by train or ship.")
    if plan.downgrades:
        said.append("A band from one assortment to another is downgraded wood.")
    fuel = [(row.product, row.shipped) for row in plan.demand if row.product in chain.heat]
    if sold := words.quantities(plan.scenario, fuel):
        said.append(f"The {sold} of by-product sold is not drawn.")
    return " ".join(said)


def figure(plan: Plan) -> go.Figure:
    found, colours = _bundled(links(plan)), theme.cargo_colours(plan.scenario)
    unit = chain_of(plan.scenario).unit
    arriving, leaving = defaultdict(list), defaultdict(list)
    for link in found:
        arriving[link.target].append(link)
        leaving[link.source].append(link)
    nodes = {node: at for at, node in enumerate(leaving | arriving)}

    def label(node: Node) -> str:
        through = arriving.get(node) or leaving[node]
        amount = words.quantities(plan.scenario, ((link.cargo, link.quantity) for link in through)) or "under 1"
        cargoes = {link.cargo for link in through}
        if node.kind == "buyer" and len(cargoes) == 1:
            amount += f" {words.cargo_spoken(through[0].cargo)}"
        name, amount = (theme.text(measure.shortened(part, 26)) for part in (node.name, amount))
        return f"<b>{name}</b><br>{amount}"

    def hover(link: Link) -> str:
        amount = f"{words.number(link.quantity)} {unit(link.cargo)} of {words.cargo_spoken(link.cargo)}"
        return theme.text(f"{link.origin} to {link.destination}: {amount}{', by train or ship' * link.by_train}")

    deepest = max(Counter(node in leaving and node.kind for node in nodes).values(), default=0)
    chart = theme.figure(height=max(350, 56 * deepest))
    return chart.update_layout(margin={"t": 18, "b": 18}).add_sankey(
        arrangement="fixed",
        textfont={"color": theme.INK, "size": 13, "shadow": "none"},
        node={
            "label": list(map(label, nodes)),
            "color": [colours[leaving[n][0].cargo] if n.kind == "assortment" else theme.FAINT for n in nodes],
            "pad": 30,
            "thickness": 12,
            "line": {"width": 0},
            "hoverinfo": "none",
        },
        link={
            "source": [nodes[link.source] for link in found],
            "target": [nodes[link.target] for link in found],
            "value": [link.width for link in found],
            "color": [
                "rgba({}, {}, {}, {})".format(*theme.rgb(colours[link.cargo]), 0.7 if link.by_train else 0.3)
                for link in found
            ],
            "customdata": list(map(hover, found)),
            "hovertemplate": "%{customdata}<extra></extra>",
        },
    )
