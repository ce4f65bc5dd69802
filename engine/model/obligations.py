"""Deadlines."""

from engine.model.builder import Model


def add(model: Model) -> None:
    model.elastic.add("deadline")
    for site in model.chain.sites.values():
        if site.cut_by:
            cut = sum(model.cut[site.id, period] for period in model.chain.span(None, site.cut_by))
            model.overall_rule("deadline", (site.id,), -cut <= -site.volume)
