"""The remedies for a company's obligations, its crews' rules and its network of roads, terminals and trains."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from engine.analysis.bottlenecks import FULL
from engine.analysis.why.remedies import Remedy, setting, wood_needed
from engine.plan import Plan
from engine.scenario.chain import chain_of
from engine.scenario.editing.patches import Patch
from engine.scenario.editing.paths import path_to


def company_remedies(plan: Plan) -> list[Remedy]:
    families = (_obligations, _crews, _terminals, _network)
    return [remedy for family in families for remedy in family(plan) if remedy.patches]


def quotas_at_a_limit(plan: Plan) -> dict[str, str]:
    """Those whose amount is at a limit or past it in any period, each with that limit: least or most."""
    low = {row.quota: "least" for row in plan.quotas if row.least and FULL * row.amount <= row.least}
    return low | {row.quota: "most" for row in plan.quotas if row.most is not None and row.amount >= FULL * row.most}


def full_terminals(plan: Plan) -> Counter[tuple[str, str]]:
    """In how many periods the capacity or the storage of each terminal is used in full, by field and terminal."""
    chain, used = chain_of(plan.scenario), defaultdict[tuple[str, str, str], float](float)
    for row in plan.terminals:
        used["capacity", row.terminal, row.period] += row.received / (chain.share(row.terminal, row.period) or 1)
        used["storage", row.terminal, row.period] += row.stock
    limits = ((field, name, amount, getattr(chain.terminals[name], field)) for (field, name, _), amount in used.items())
    return Counter((field, name) for field, name, amount, most in limits if most is not None and amount >= FULL * most)


def full_trains(plan: Plan) -> Counter[tuple[str, str]]:
    """In how many periods each lane has all the departures that it may, by its two ends."""
    trains = chain_of(plan.scenario).trains
    lanes = (((row.origin, row.destination), row.departures) for row in plan.departures)
    return Counter(ends for ends, departures in lanes if departures >= trains[ends].most)


def _obligations(plan: Plan) -> Iterator[Remedy]:
    scenario, reached = plan.scenario, quotas_at_a_limit(plan)
    for quota in scenario.quotas:
        field = reached.get(quota.id, "least" if quota.most is None else "most")
        limit = f"The quota {quota.id} {'allows too little' if field == 'most' else 'asks too much'}"
        patches = (Patch("quotas", {"id": quota.id}, None),)
        yield Remedy(path_to("quotas", field, quota.id), limit, f"{quota.id} dropped", patches, quota.id in reached)
    due = [site for site in scenario.sites if site.cut_by]
    yield setting(scenario, "sites.cut_by", due, lambda _: None, "There is a deadline on {}", "no deadlines")
    if last := scenario.settings.frozen_through:
        patch = Patch("settings", {}, {"frozen_through": None})
        yield Remedy("settings.frozen_through", f"The crews' sites are frozen through {last}", "none frozen", (patch,))


def _crews(plan: Plan) -> Iterator[Remedy]:
    scenario, chain = plan.scenario, chain_of(plan.scenario)
    near = [row for row in scenario.machines if not all(chain.is_in_reach(row.id, site) for site in chain.sites)]
    limit = "Some sites are too far from the home of {}"
    yield setting(scenario, "machines.max_km", near, lambda _: None, limit, "no limit on the distance")
    # Switching `one_go` off would also charge a move for each visit that carries on.
    whole = [site for site in scenario.sites if scenario.settings.one_go and not site.in_parts]
    limit = "A stand must be finished in one go"
    yield setting(scenario, "sites.in_parts", whole, lambda _: True, limit, "every stand cut in parts")


def _terminals(plan: Plan) -> Iterator[Remedy]:
    scenario, wood, full = plan.scenario, wood_needed(plan), full_terminals(plan)
    for field, limit, change in (
        ("capacity", "The capacity of {} is too small", f"{wood:,.0f} m³ more capacity a period"),
        ("storage", "There is too little room to store wood at {}", f"{wood:,.0f} m³ more storage there"),
    ):
        limited = [row for row in scenario.terminals if getattr(row, field) is not None]
        pressed = [row for row in limited if full[field, row.id] or not getattr(row, field)]
        yield setting(
            scenario, f"terminals.{field}", pressed or limited, lambda row: getattr(row, field) + wood,  # noqa: B023
            limit, change, bool(pressed),
        )  # fmt: skip
    trains, all_run = [row for row in scenario.lanes if row.max_loads is not None and not row.closed], full_trains(plan)
    few = [row for row in trains if all_run[row.origin, row.destination] or not row.max_loads]
    limit, change = "Too few trains or ships may leave {}", "any number of departures"
    yield setting(scenario, "lanes.max_loads", few or trains, lambda _: None, limit, change, bool(few))


def _network(plan: Plan) -> Iterator[Remedy]:
    scenario, built = plan.scenario, {row.road for row in plan.roads}
    unbuilt = [road for road in scenario.roads if road.cost and road.id not in built]
    yield setting(scenario, "roads.cost", unbuilt, lambda _: 0, "It does not pay to build {}", "that built for nothing")
    for table in ("plants", "terminals"):
        closed = [row for row in getattr(scenario, table) if row.id not in plan.open]
        barred = [row for row in closed if row.open == "never"]
        yield setting(scenario, f"{table}.open", barred, lambda _: "auto", "Opening {} is ruled out", "that allowed")
        dear = [row for row in closed if row.open != "always" and row.fixed_cost]
        limit, change = "It does not pay to open {}", "no fixed cost there"
        is_likely = any(row.open == "auto" for row in dear)
        yield setting(scenario, f"{table}.fixed_cost", dear, lambda _: 0, limit, change, is_likely)
