"""Actual figures that the scenario says cannot be. Each is a slip, unless the scenario was wrong."""

from collections.abc import Iterator

from engine.analysis.rolling.past import Past
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.scenario.problems import shown

_ROUNDING = 0.5  # m³: planned figures are shown whole


def contradictions(scenario: Scenario, past: Past) -> Iterator[str]:
    """Actual figures that rule each other out, whatever the scenario says."""
    for site, parts in chain_of(scenario).yields.items():
        stock = sum(past.stocks.get((site, wood), 0) for wood in parts)
        if stock > (most := past.cut[site] + sum(part.opening_stock for part in parts.values())) + _ROUNDING:
            yield (
                f"{shown(site)} cannot have {stock:,.0f} m³ at the roadside when it has given only {most:,.0f} m³. "
                "Correct its cut or its stocks."
            )


def about_past(scenario: Scenario, past: Past) -> Iterator[str]:
    """`scenario` is the one that is being rolled."""
    for site in scenario.sites:
        if (cut := past.cut[site.id]) > site.volume + _ROUNDING:
            yield f"A cut of {cut:,.0f} m³ on {shown(site.id)} is more than the {site.volume:,.0f} m³ that it held."
        elif cut and site.lease == "never":
            yield f"{shown(site.id)} has a cut of {cut:,.0f} m³, but was never to be leased."
    sales = (sale for (*_, period), sale in chain_of(scenario).sales.items() if period in past.periods)
    if past.lost_demand > (most := sum(sale.shortage_penalty * sale.target for sale in sales)) + _ROUNDING:
        yield f"Lost demand of {past.lost_demand:,.0f} is more than all the demand, which was {most:,.0f} weighted m³."


def about_next(old: Scenario, new: Scenario) -> Iterator[str]:
    """`new` was rolled from `old`, and may have been changed since."""
    before = chain_of(old).sites
    for site in new.sites:
        if site.id in before and site.volume > (held := before[site.id].volume) + _ROUNDING:
            yield f"{shown(site.id)} has {site.volume:,.0f} m³ left, more than the {held:,.0f} m³ that it held."
    for place, store in chain_of(new).stores.items():
        if (stock := sum(store.opening.values())) > (room := store.room) + _ROUNDING:
            yield f"A stock of {stock:,.0f} m³ at {shown(place)} is more than the {room:,.0f} m³ that it can store."
