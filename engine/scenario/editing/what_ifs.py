"""The usual questions, each as a change to a scenario."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, islice
from typing import Any

from engine.scenario import limits
from engine.scenario.chain import chain_of
from engine.scenario.editing.patches import Patch, patched
from engine.scenario.editing.paths import path_to, set_values
from engine.scenario.editing.references import cells_of
from engine.scenario.problems import refusal
from engine.scenario.schema import Budgets, Record, Scenario
from engine.scenario.sheets import RECORDS, Sheets, row_name, to_sheets
from engine.scenario.validation import NAMED, from_data


def with_budgets(scenario: Scenario, budgets: Mapping[str, float | None]) -> Scenario:
    return scenario.model_copy(update={"budgets": Budgets(**dict(scenario.budgets) | dict(budgets))})


def on_scales_of(base: Scenario, scenario: Scenario) -> Scenario:
    """With the base's social scales pinned, so that the shortfalls of the two can be compared."""
    scales = {name: getattr(chain_of(base), name) for name in ("jobs_scale", "development_scale")}
    return scenario.model_copy(update={"settings": scenario.settings.model_copy(update=scales)})


def varied(base: Scenario, scenario: Scenario) -> Scenario:
    """A social budget keeps its meaning only on the scales that it was set on."""
    old, new = ((chain.jobs_scale, chain.development_scale) for chain in map(chain_of, (base, scenario)))
    is_pinned = scenario.settings.jobs_scale, scenario.settings.development_scale
    was_pinned = base.settings.jobs_scale, base.settings.development_scale
    drifts = scenario.budgets.social is not None and old != new and is_pinned == was_pinned
    return on_scales_of(base, scenario) if drifts else scenario


def free_name(scenario: Scenario, name: str, note: str = "") -> str:
    """One that no place, machine, road or group has."""
    return next(_free_names(scenario, name, note))


def _free_names(scenario: Scenario, name: str, note: str) -> Iterator[str]:
    taken = {row.id for table in NAMED for row in getattr(scenario, table)} | {site.group for site in scenario.sites}
    notes = (f"{note} {n}".strip() if n > 1 else note for n in count(1))
    names = (f"{name[: limits.NAME_LENGTH - 20]} ({text})" if text else name for text in notes)
    return (name for name in names if name not in taken)


def change_fleet(scenario: Scenario, machine: str, more: int) -> Scenario:
    """Buys machines of a row, or with fewer than 0 sells them."""
    return patched(scenario, fleet_patches(scenario, machine, more))


def fleet_patches(scenario: Scenario, machine: str, more: int) -> list[Patch]:
    """With `one_go`, a row of harvesters is one crew. So each that is bought gets a row of its own, like that one."""
    row = chain_of(scenario).machines[machine]
    if row.owned + more < 0:
        raise refusal(f"The company owns {row.owned} of {machine}, so it cannot sell {-more}.")
    if not (scenario.settings.one_go and row.kind == "harvester") or row.owned + row.rentable + more <= 1:
        return [Patch("machines", {"id": machine}, {"owned": row.owned + more})]
    patches = []
    for name in islice(_free_names(scenario, machine, "new"), more):
        patches.append(_copy("machines", row, id=name, owned=1, rentable=0, start_site=None))
        patches += [_copy("availability", each, item=name) for each in scenario.availability if each.item == machine]
        patches += [_copy("site_rates", each, machine=name) for each in scenario.site_rates if each.machine == machine]
    return patches


def _copy(table: str, row: Record, **changes: Any) -> Patch:
    fields = row.model_dump(mode="json", by_alias=True, exclude_defaults=True) | changes
    values = {name: value for name, value in fields.items() if value is not None and name not in row.KEY}
    return Patch(table, {name: fields[name] for name in row.KEY}, values)


def place(scenario: Scenario, machine: str, site: str, periods: Sequence[str], hours: float = 0) -> Scenario:
    if not periods:
        raise refusal("Choose at least one period.")
    keys = ({"machine": machine, "site": site, "period": period} for period in periods)
    return patched(scenario, (Patch("placements", key, {"hours": hours}) for key in keys))


def drop_supplier(scenario: Scenario, supplier: str) -> Scenario:
    return set_values(scenario, {path_to("suppliers", "capacity", supplier): 0})


def fix_lease(scenario: Scenario, site: str, rule: str) -> Scenario:
    """A site that is ruled out loses its placements and its deadline."""
    row = {"id": chain_of(scenario).sites[site].id}
    freed = Patch("placements", {"site": site}, None), Patch("sites", row, {"cut_by": None})
    return patched(scenario, [Patch("sites", row, {"lease": rule}), *freed * (rule == "never")])


def fix_open(scenario: Scenario, place: str, rule: str) -> Scenario:
    """Of a plant or a terminal, for all periods. One that is not always open loses its opening stock."""
    chain = chain_of(scenario)
    table, row = chain.stores[place].kind, {"id": place}
    patches = [Patch(table, row, {"open": rule})]
    if rule != "always":
        stocked = (each for each in scenario.intakes if each.plant == place and each.opening_stock)
        patches += [Patch("intakes", {"plant": place, "cargo": each.cargo}, {"opening_stock": 0}) for each in stocked]
        patches += [Patch(table, row, {"opening_stock": 0})] * (table == "plants")
    return patched(scenario, patches)


def drop_quota(scenario: Scenario, quota: str) -> Scenario:
    return patched(scenario, [Patch("quotas", {"id": quota}, None)])


def close(scenario: Scenario, item: str, periods: Sequence[str]) -> Scenario:
    """Nothing from a site, machine, plant, terminal or supplier in these periods, and no placement either."""
    kept = tuple(p for p in scenario.placements if item not in (p.site, p.machine) or p.period not in periods)
    return _limited(scenario.model_copy(update={"placements": kept}), item, periods, share=0)


def close_road(scenario: Scenario, item: str, periods: Sequence[str]) -> Scenario:
    """That of one site, or a road with all the sites behind it."""
    return _limited(scenario, item, periods, road_closed=True)


def _limited(scenario: Scenario, item: str, periods: Sequence[str], **fields: float) -> Scenario:
    """A path could not add the rows."""
    if not periods:
        raise refusal("Choose at least one period.")
    data = scenario.to_data()
    rows = {(row["item"], row["period"]): row for row in data.get("availability", ())}
    for period in periods:
        rows[item, period] = rows.get((item, period), {"item": item, "period": period}) | fields
    return from_data(data | {"availability": list(rows.values())})


def break_down(scenario: Scenario, machine: str, periods: Sequence[str]) -> Scenario:
    """One owned machine stands still. Availability covers a whole row, so the machine gets a row of its own."""
    data = scenario.to_data()
    row = next((row for row in data["machines"] if row["id"] == machine and row.get("owned")), None)
    if row is None:
        raise refusal(f"The company owns no {machine}. Choose a machine that it owns.")
    if row["owned"] + row.get("rentable", 0) == 1:
        return close(scenario, machine, periods)
    name = free_name(scenario, machine, "broken")
    data["machines"].append(row | {"id": name, "owned": 1, "rentable": 0})
    row["owned"] -= 1
    limited = data.setdefault("availability", [])
    limited += [other | {"item": name} for other in limited if other["item"] == machine]
    rates = data.setdefault("site_rates", [])
    rates += [other | {"machine": name} for other in rates if other.get("machine") == machine]
    _share_placements(scenario, data, machine, name, periods)
    return close(from_data(data), name, periods)


def _share_placements(
    scenario: Scenario, data: dict[str, Any], machine: str, broken: str, periods: Sequence[str]
) -> None:
    """The rest of the row keeps what it can of each placement. The broken machine takes the remainder, once mended."""
    chain, handed = chain_of(scenario), []
    row, seats = chain.machines[machine], Counter[str]()
    for placed in (placed for placed in data.get("placements", ()) if placed["machine"] == machine):
        period, left = placed["period"], row.owned + row.rentable - 1
        seats[period] += not row.moves
        each = chain.share(machine, period) * (row.regular_hours + row.overtime_hours)
        move = row.move_hours if row.moves else 0
        if seats[period] > left:
            placed |= {"machine": broken, "hours": min(placed.get("hours", 0), each)}
        elif (beyond := placed.get("hours", 0) - (left * each - move)) > 0:
            placed["hours"] -= beyond
            handed.append(placed | {"machine": broken, "hours": max(beyond - move, 0)})
    data.setdefault("placements", []).extend(placed for placed in handed if placed["period"] not in periods)


def adopt(sheets: Sheets, before: Scenario, after: Scenario) -> Sheets:
    """The sheets of `before`, changed to hold `after`. A row that is as it was stays as it was typed."""
    old, new, changed = to_sheets(before.to_data()), to_sheets(after.to_data()), dict(sheets)
    for name, rows in ((name, new[name]) for name in RECORDS):
        keys = [key for key, row in sheets.get(name, {}).items() if not key or cells_of(row)]
        earlier = dict(zip(keys, old[name].values(), strict=False))
        if len(rows) < len(keys):  # rows were dropped, and the others are known by their names
            names = {row_name(name, row) for row in rows.values()}
            keys = [key for key in keys if row_name(name, earlier[key]) in names]
        dropped = earlier.keys() - keys
        kept = {key: row for key, row in sheets.get(name, {}).items() if key not in dropped}
        later = zip((*keys, *list(rows)[len(keys) :]), rows.values(), strict=True)
        changed[name] = kept | {key: row for key, row in later if row != earlier.get(key)}
    return changed
