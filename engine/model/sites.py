"""What a site yields (Eq 15-18, 23-24)."""

from engine.model.builder import Expression, Model, ceiling
from engine.scenario.cargoes import CHIPS, RESIDUE
from engine.scenario.schema import Site


def add(model: Model) -> None:
    for site in model.chain.sites.values():
        if site.lease == "never":
            continue
        cuts = []
        for period in (period for period in model.chain.periods if site.id in model.ceilings[period].cut):
            key = site.id, period
            cut = model.cut[key] = _cut(model, site, period)
            chipped = sum(model.output[site.id, "chipper", period])
            _roadside(model, site, period, cut)
            if ceiling(residue := model.sent(site.id, RESIDUE, period)):
                model.rule("residue", key, residue <= site.residue_ratio * cut)
            if model.output[site.id, "chipper", period]:
                model.rule("waste", key, chipped <= site.waste_ratio * cut)
            model.rule("chips_shipped", key, model.sent(site.id, CHIPS, period) <= chipped)
            model.charge(cut, cost=site.cut_cost)
            cuts.append(cut)
        volume = min(site.volume, sum(ceilings.cut.get(site.id, 0) for ceilings in model.ceilings.values()))
        model.overall_rule("site_volume", (site.id,), sum(cuts) <= volume * model.access[site.id])


def _cut(model: Model, site: Site, period: str) -> Expression:
    """Where several assortments share it, one variable keeps their rows short."""
    key, output = (site.id, period), sum(model.output[site.id, "harvester", period])
    if len(model.chain.yields[site.id]) == 1 or not model.output[site.id, "harvester", period]:
        return output
    cut = model.variable("cut", key, model.ceilings[period].cut[site.id])
    model.rule("harvest", key, cut == output)
    return cut


def _roadside(model: Model, site: Site, period: str, cut: Expression) -> None:
    """What the cut adds to each assortment's stock, and what is discarded or downgraded."""
    discard_cost = model.chain.settings.discard_cost
    for name, part in model.chain.yields[site.id].items():
        key, most = (site.id, name, period), model.ceilings[period].on_hand[site.id, name]
        discarded = model.variable("discarded", key, 0 if discard_cost is None else most)
        model.changes[key] += [part.share * cut, -discarded]
        model.charge(discarded, cost=discard_cost or 0)
        if lower := model.chain.cargoes.downgrades.get(name):
            downgraded = model.variable("downgraded", key, most)
            model.changes[key].append(-downgraded)
            model.changes[site.id, lower, period].append(downgraded)
