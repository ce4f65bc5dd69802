"""The sites that a plan leases."""

from engine.analysis.bottlenecks import FULL
from engine.plan import Plan
from engine.plan.tables import SiteUse
from engine.report.exhibits import Chart, Series, table_of
from engine.report.plan import scope
from engine.report.style import theme


def cut(plan: Plan) -> Chart:
    """The leased sites first."""
    money, colours = plan.scenario.currency, theme.site_colours(plan.scenario)
    sites = sorted(plan.sites, key=lambda site: not site.leased)
    digits = dict.fromkeys((f"Lease cost ({money})", f"Paid ({money})", "Volume (m³)", "Cut (m³)", "Used (%)"), 0)
    rows = [
        (
            s.site,
            "Yes" if s.leased else "No",
            s.lease_cost,
            s.lease_cost * s.leased,
            s.volume,
            s.cut,
            100 * s.share_used,
        )
        for s in sites
    ]
    table = table_of(["Site", "Leased"], digits, rows, totals=list(digits)[1:4])
    each = [] if scope.has_many_sites(plan.scenario) else [colours[site.site] for site in sites]
    return Chart("Cut by site", "m³", table, [Series(5, theme.GREEN, each)])


def summary(plan: Plan) -> Chart:
    """For sites too many to list."""
    groups: dict[str, list[SiteUse]] = {"Cut in full": [], "Cut in part": [], "Leased, not cut": [], "Not leased": []}
    full, part, uncut, unleased = groups.values()
    for site in plan.sites:
        (unleased if not site.leased else full if site.share_used >= FULL else part if site.cut else uncut).append(site)
    rows = [
        (name, len(sites), sum(site.volume for site in sites), sum(site.cut for site in sites))
        for name, sites in groups.items()
        if sites
    ]
    table = table_of(["Use"], dict.fromkeys(("Sites", "Volume (m³)", "Cut (m³)"), 0), rows)
    return Chart("Standing volume", "m³", table, [Series(2, theme.GREEN)])
