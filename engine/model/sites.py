"""What a site yields, and what waits at its roadside (Eq 15-18, 23-24)."""

from engine.model.builder import Expression, Model, ceiling
from engine.scenario.cargoes import CHIPS, RESIDUE
from engine.scenario.schema import Site


def add(model: Model) -> None:
    for site in model.chain.sites.values():
        if site.lease == "never":
            continue
        cuts = []
        stocks: dict[str, Expression] = {name: part.opening_stock for name, part in model.chain.yields[site.id].items()}
        for period in model.chain.periods:
            key = site.id, period
            cut = _cut(model, site, period)
            chipped = sum(model.output[site.id, "chipper", period])
            stocks = {name: _roadside(model, site, name, period, before, cut) for name, before in stocks.items()}
            if len(stocks) > 1 and sum(map(ceiling, stocks.values())) > site.storage:
                model.rule("roadside_storage", key, sum(stocks.values()) <= site.storage)
            if ceiling(residue := model.sent(site.id, RESIDUE, period)):
                model.rule("residue", key, residue <= site.residue_ratio * cut)
            if model.output[site.id, "chipper", period]:
                model.rule("waste", key, chipped <= site.waste_ratio * cut)
            model.rule("chips_shipped", key, model.sent(site.id, CHIPS, period) <= chipped)
            model.charge(cut, cost=site.cut_cost)
            cuts.append(cut)
        volume = min(site.volume, sum(ceilings.cut[site.id] for ceilings in model.ceilings.values()))
        model.overall_rule("site_volume", (site.id,), sum(cuts) <= volume * model.variables["lease"][site.id,])


def _cut(model: Model, site: Site, period: str) -> Expression:
    """Where several assortments share it, one variable keeps their rows short."""
    key, output = (site.id, period), sum(model.output[site.id, "harvester", period])
    if len(model.chain.yields[site.id]) == 1 or not model.output[site.id, "harvester", period]:
        return output
    cut = model.variable("cut", key, model.ceilings[period].cut[site.id])
    model.rule("harvest", key, cut == output)
    return cut


def _roadside(
    model: Model, site: Site, assortment: str, period: str, before: Expression, cut: Expression
) -> Expression:
    """One assortment's closing stock."""
    key, most = (site.id, assortment, period), model.ceilings[period].at_roadside(site.id, assortment)
    discard_cost = model.chain.settings.discard_cost
    stock = model.variable("roadside", key, min(site.storage, most))
    discarded = model.variable("discarded", key, 0 if discard_cost is None else most)
    share = model.chain.yields[site.id][assortment].share
    model.rule("roadside_balance", key, model.sent(*key) + discarded + stock == before + share * cut)
    model.charge(stock, cost=site.holding_cost)
    model.charge(discarded, cost=discard_cost or 0)
    return stock
