"""What a site yields (Eq 15-18, 23-24)."""

from engine.model.builder import Model
from engine.scenario.cargoes import CHIPS, LOGS, RESIDUE


def add(model: Model) -> None:
    for site in model.chain.sites.values():
        if site.lease == "never":
            continue
        cuts = []
        for period in model.chain.periods:
            key = site.id, period
            cut = sum(model.output[site.id, "harvester", period])
            chipped = sum(model.output[site.id, "chipper", period])
            model.rule("logs_shipped", key, model.sent(site.id, LOGS, period) == cut)
            model.rule("residue", key, model.sent(site.id, RESIDUE, period) <= site.residue_ratio * cut)
            model.rule("waste", key, chipped <= site.waste_ratio * cut)
            model.rule("chips_shipped", key, model.sent(site.id, CHIPS, period) <= chipped)
            cuts.append(cut)
        volume = min(site.volume, sum(ceilings.cut[site.id] for ceilings in model.ceilings.values()))
        model.rule("site_volume", (site.id,), sum(cuts) <= volume * model.variables["lease"][site.id,])
