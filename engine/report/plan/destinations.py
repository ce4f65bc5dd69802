"""Where each period's cut at a roadside ends up. A plan does not say which logs leave, so the oldest go first."""

from collections import defaultdict, deque

from engine.plan import Plan
from engine.plan.tables import Roadside
from engine.report.style import words
from engine.scenario.cargoes import CHIPS
from engine.scenario.chain import chain_of

STAYS, LEFT = "Stays at the roadside", "Left behind"
_NONE = 1e-6

Key = tuple[str, str, str]  # a site, a cargo and a period
Fates = dict[Key, dict[str, float]]


def fates(plan: Plan) -> Fates:
    """The amounts of what is cut or chipped there and then, by where they go."""
    chain, leaving = chain_of(plan.scenario), _leaving(plan)
    found: Fates = defaultdict(lambda: defaultdict(float))
    piles: dict[tuple[str, str], list[Roadside]] = defaultdict(list)
    for row in sorted(plan.roadside, key=lambda row: chain.periods.index(row.period)):
        piles[row.site, row.assortment].append(row)
    for (site, cargo), rows in piles.items():
        layers: deque[tuple[str | None, float]] = deque([(None, chain.stores[site].opening[cargo])])
        for row in rows:
            layers += [(None, row.regraded), (row.period, row.cut)]
            going = leaving[site, cargo, row.period]
            total = wanted = sum(going.values())
            while layers and wanted > _NONE:
                period, amount = layers.popleft()
                if amount > wanted:
                    layers.appendleft((period, amount - wanted))
                wanted -= (taken := min(amount, wanted))
                if period:
                    for to, each in going.items():
                        found[site, cargo, period][to] += taken * each / total
        for period, amount in layers:
            if period:
                found[site, cargo, period][STAYS] += amount
    for stint in (stint for stint in plan.schedule if chain.machines[stint.machine].kind == "chipper"):
        key = stint.site, CHIPS, stint.period
        found.setdefault(key, {**leaving[key], LEFT: -sum(leaving[key].values())})[LEFT] += stint.volume
    return {key: {to: amount for to, amount in amounts.items() if amount > _NONE} for key, amounts in found.items()}


def _leaving(plan: Plan) -> Fates:
    periods = plan.scenario.periods
    leaving: Fates = defaultdict(dict)
    for flow in plan.flows:
        leaving[flow.origin, flow.cargo, flow.period][flow.destination] = flow.quantity
    shipped = {key: list(amounts) for key, amounts in leaving.items()}
    for row in plan.downgrades:
        later = periods[periods.index(row.period) :]
        buyers = list(dict.fromkeys(to for period in later for to in shipped.get((row.site, row.becomes, period), ())))
        label = f"As {words.cargo_spoken(row.becomes)}" + f" to {' or '.join(buyers)}" * bool(buyers)
        leaving[row.site, row.assortment, row.period][label] = row.quantity
    for pile in (pile for pile in plan.roadside if pile.discarded):
        leaving[pile.site, pile.assortment, pile.period][LEFT] = pile.discarded
    return leaving
