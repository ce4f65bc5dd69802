"""Leases (Eq 18, 65)."""

from engine.model.builder import Model


def add(model: Model) -> None:
    """A site is leased for the whole horizon or not at all."""
    placed = {row.site for row in model.chain.scenario.placements}
    for site in model.chain.sites.values():
        least, most = int(site.must_be_leased or site.id in placed), int(site.lease != "never")
        lease = model.variable("lease", (site.id,), most, least=least)
        model.charge(lease, cost=site.lease_cost)
