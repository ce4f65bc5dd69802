"""Roads, and each site's access: what is 1 if the site may be worked."""

from engine.model.builder import Model, ceiling


def add(model: Model) -> None:
    chain = model.chain
    built = {road: model.variable("road", (road,), 1) for road in chain.roads}
    for road in chain.roads.values():
        model.charge(built[road.id], cost=road.cost)
        if road.joins:
            model.overall_rule("joined_road", (road.id,), built[road.id] <= built[road.joins])
    for site in (site for site in chain.sites.values() if site.lease != "never"):
        model.access[site.id] = lease = model.variables["lease"][site.id,]
        if site.road is None:
            continue
        if not site.must_be_leased:  # so it is leased only to be worked
            model.overall_rule("site_road", (site.id,), lease <= built[site.road])
            continue
        model.access[site.id] = built[site.road]
        if any(chain.stores[site.id].opening.values()):
            for period in chain.periods:
                sent = sum(model.sent(site.id, cargo, period) for cargo in chain.yields[site.id])
                if most := ceiling(sent):
                    model.rule("stock_road", (site.id, period), sent <= most * built[site.road])
