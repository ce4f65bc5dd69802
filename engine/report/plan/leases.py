"""The sites that a plan leases."""

from engine.plan import Plan
from engine.report.exhibits import Chart, Series, table_of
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
    return Chart("Cut by site", "m³", table, [Series(5, theme.GREEN, [colours[site.site] for site in sites])])
