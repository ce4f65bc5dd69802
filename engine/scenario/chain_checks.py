"""The errors in how a chain hangs together: its cargoes, yields, placements, lanes and contracts."""

from collections import defaultdict
from typing import Any

from engine.scenario.cargoes import BUILT_IN, PELLETS, Cargoes
from engine.scenario.draft import Draft, Row
from engine.scenario.lanes import distance
from engine.scenario.problems import shown
from engine.scenario.schema import TABLES, Machine, Settings, Site

_NAMES = ("id", "product", "customer", "site", "assortment", "plant", "cargo")


def _faulty(draft: Draft) -> list[Row]:
    """The rows with an error in a name."""
    faulty = {(problem.table, problem.row) for problem in draft.problems if problem.field in _NAMES}
    return [row for rows in draft.tables.values() for row in rows if (row.table, row.number) in faulty]


def _cargoes(draft: Draft) -> Cargoes:
    """Of the rows whose names are sound, so that one error causes no other."""
    faulty = {(row.table, row.number) for row in _faulty(draft)}
    return Cargoes({t: [row.values for row in draft.tables[t] if (t, row.number) not in faulty] for t in TABLES})


def _assortments(draft: Draft) -> None:
    for row in draft.tables["assortments"]:
        if row.values.get("id") in BUILT_IN:
            draft.report(row, "id", "This is a built-in cargo. Choose another name, or remove the row: logs need none.")


def _yields(draft: Draft) -> None:
    leases = {row.values.get("id"): row.values.get("lease") for row in draft.tables["sites"]}
    faulty = {problem.row for problem in draft.problems if problem.table == "yields"}
    by_site = defaultdict(list)
    for row in draft.tables["yields"]:
        by_site[site := row.values.get("site", "")].append(row)
        if row.values.get("opening_stock") and leases.get(site, "always") != "always":
            advice = f"Roadside stock needs a site that is held already. Set the lease of {shown(site)} to always."
            draft.report(row, "opening_stock", advice)
    is_placed = by_site.keys() <= leases.keys()  # or a row that names no site may be the missing share
    for site, rows in by_site.items():
        if is_placed and not any(row.number in faulty for row in rows):
            total = sum(row.values["share"] for row in rows)
            if abs(total - 1) > 0.02 + 1e-9:
                advice = (
                    f"The shares of {shown(site)} add up to {total:.6g}. Change them to add up to 1 (0.98 to 1.02)."
                )
                draft.report(rows[0], "share", advice)


def _availability(draft: Draft) -> None:
    sites, roads = ({row.values.get("id") for row in draft.tables[table]} for table in ("sites", "roads"))
    faulty = {problem.row for problem in draft.problems if (problem.table, problem.field) == ("availability", "item")}
    for row in draft.tables["availability"]:
        if row.values.get("item") in roads:
            if row.has("share"):
                draft.report(row, "share", "A road is open or closed, and has no share. Clear this, and close it.")
            continue
        if row.values.get("road_closed") and row.number not in faulty and row.values["item"] not in sites:
            draft.report(
                row,
                "road_closed",
                "Only a site or a road can be closed this way. Clear this, and lower the share instead.",
            )
        if not row.has("share") and not row.has("road_closed"):
            draft.report(row, "share", "This field is required. Add it. Only a row that closes a road needs none.")
        row.values.setdefault("share", 1.0)


def _placements(draft: Draft) -> None:
    """Those that can never hold. One that rests on a row in error waits until that is put right."""
    faulty = {(problem.table, problem.row) for problem in draft.problems}

    def sound(table: str) -> dict[tuple[Any, ...], dict[str, Any]]:
        rows = (row.values for row in draft.tables[table] if (table, row.number) not in faulty)
        return {tuple(values.get(name) for name in TABLES[table].KEY): values for values in rows}

    machines, sites, shares, factors = map(sound, ("machines", "sites", "availability", "site_rates"))
    settings = Settings.model_construct(**draft.groups["settings"].values)
    for row in draft.tables["placements"]:
        name, site, period = (row.values.get(field) for field in ("machine", "site", "period"))
        if ("placements", row.number) in faulty or (name,) not in machines or (site,) not in sites:
            continue
        machine = Machine.model_construct(**machines[name,])
        own, there = (shares.get((item, period), {}).get("share", 1) for item in (name, site))
        most = (machine.owned + machine.rentable) * own * (machine.regular_hours + machine.overtime_hours)
        may_carry_on = settings.one_go and machine.kind == "harvester"
        most -= machine.move_hours if machine.moves and not may_carry_on else 0
        km = distance(machine, Site.model_construct(**sites[site,])) * settings.road_factor
        least = 1 if machine.moves else own * (machine.owned + machine.rentable)
        faults = (
            (sites[site,].get("lease") == "never", "site", "This site is never leased. Change its lease"),
            (not there, "period", f"{shown(site)} has a share of 0 then. Change its availability"),
            (not own, "period", f"{shown(name)} has a share of 0 then. Change its availability"),
            (not factors.get((site, name), factors.get((site, None), {})).get("factor", 1), "site",
             "The machine's factor on this site is 0. Change its site rate"),
            (machine.max_km is not None and km > machine.max_km, "site",
             f"This site is {km:,.1f} km from the machine's home, which is beyond its max_km. Raise that"),
            (most < least or not most, "machine", "This row has no machine with an hour to work. Give it one"),
            (row.values.get("hours", 0) > most * (1 + 1e-12), "hours",
             f"The row has at most {most:g} working hours then. Lower this"),
        )  # fmt: skip
        for _, field, advice in [fault for fault in faults if fault[0]][:1]:
            draft.report(row, field, f"{advice}, or remove the placement.")


def _products(draft: Draft) -> None:
    cargoes = _cargoes(draft)
    for row in draft.tables["products"]:
        if row.values.get("id") == PELLETS:
            draft.report(row, "id", "Pellets are the bought fuel, and no product. Give yours another name.")
    for row in draft.tables["plants"]:
        if "product" in row.values and not cargoes.is_made(row.values["product"]):
            advice = "This is sold as it is, and no plant makes it. Use lumber, mdf, ethanol or a product of your own."
            draft.report(row, "product", advice)
    for row in draft.tables["trucks"]:
        if (cargo := row.values.get("cargo")) and cargoes.fleet_of(cargo) != cargo:
            draft.problems = [p for p in draft.problems if (p.table, p.row, p.field) != ("trucks", row.number, "cargo")]
            draft.report(
                row, "cargo", "Every assortment goes by the trucks for logs. Name this row logs, or remove it."
            )


def _intakes(draft: Draft) -> None:
    listed = {row.values.get("plant") for row in draft.tables["intakes"]} - {None}
    for row in draft.tables["plants"]:
        if row.values.get("opening_stock") and row.values.get("id") in listed:
            draft.report(row, "opening_stock", "This plant has rows in intakes. Enter its stock there, and 0 here.")


def _commitments(draft: Draft) -> None:
    for row in draft.tables["demand"]:
        if committed := row.values.get("committed"):
            if "quantity" in row.values and committed > (most := row.values["quantity"].likely_to):
                advice = f"This is above the quantity's likely-to figure ({most:g}). Lower it, or raise the quantity."
                draft.report(row, "committed", advice)
            if not row.values.get("penalty", row.has("penalty")):
                draft.report(row, "committed", "A commitment needs a penalty above 0. Enter what a unit short costs.")


def _lanes(draft: Draft) -> None:
    cargoes = _cargoes(draft)
    unsure = {row.values.get(owner) for row in _faulty(draft) for owner in ("plant", "customer", "id")}
    suppliers = {row.values.get("id") for row in draft.tables["suppliers"]}
    known = {*cargoes.gives, *cargoes.takes} - unsure
    for row in draft.tables["lanes"]:
        a, b = (row.values.get(end, "") for end in ("origin", "destination"))
        if {a, b} <= known and not cargoes.is_legal(a, b):
            gives, takes = (", ".join(names or ["nothing"]) for names in (cargoes.gives.get(a), cargoes.takes.get(b)))
            advice = "Swap the ends" if cargoes.is_legal(b, a) or a not in cargoes.gives else "Correct an end"
            cause = f"{shown(a)} gives {gives}, and {shown(b)} takes {takes}"
            if a in suppliers and b in cargoes.terminals:
                cause = "a supplier delivers to plants only"
            draft.report(row, "destination", f"Illegal lane: {cause}. {advice}, or remove the row.")


CHECKS = (_assortments, _yields, _availability, _products, _intakes, _placements, _commitments, _lanes)
