"""Scenarios and helpers that the tests share."""

import copy
import subprocess
import sys
import time
from pathlib import Path

import yaml

from engine.scenario import from_data, load
from engine.scenario.editing.edits import edit_rows
from engine.scenario.files.opening import open_bytes
from engine.scenario.shapes import encoded
from engine.scenario.validation import NAMED
from engine.solve import Options, solve

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "data" / "cases"
SIZES = ROOT / "benchmarks" / "sizes"
ONE_MILL = CASES / "one-mill.yaml"
OPTIMA = yaml.safe_load((CASES / "optima.yaml").read_text())
CHAINS = ROOT / "tests" / "data" / "chains"
TWO_STANDS = CHAINS / "two-stands.yaml"
OPERATIONS = ROOT / "tests" / "data" / "operations"
THREE_STANDS = OPERATIONS / "three-stands.yaml"
FILES = ROOT / "tests" / "data" / "files"
STARTER = ROOT / "scenarios" / "starter.yaml"
PLAIN_DISTRICT = ROOT / "tests" / "data" / "forests" / "district.yaml"  # with its plan, and without one go
CARGOES = ("logs", "residue", "byproduct", "lumber", "mdf", "ethanol", "chips")
MONTHS = ["May", "June", "July"]
SUMMER = {
    "name": "Summer",
    "periods": MONTHS,
    "demand": [{"customer": "Town", "period": period, "quantity": 100} for period in MONTHS],
    "sites": {"A": {"volume": 300, "lease_cost": 50}, "B": {"lease_cost": 80}},
    "machines": {"H": {"co2_per_hour": 1, "regular_cost": 1}},
}  # A gives 100 m³ a month

_HERE = {"lat": 0, "lon": 0}
_ROW_DEFAULTS = {
    "products": {"price": 10},
    "sites": {**_HERE, "volume": 1000},
    "machines": {"kind": "harvester", "owned": 1, "rate": 1, "regular_hours": 1000},
    "plants": {**_HERE, "product": "lumber", "recovery": 1, "capacity": 1000},
    "customers": {**_HERE, "product": "lumber"},
    "demand": {"period": "May"},
    "suppliers": {**_HERE, "capacity": 1000},
    "trucks": {"payload": 10, "owned": 100},
}
_TINY = {
    "format": 1,
    "periods": ["May"],
    "products": [{"id": name} for name in ("lumber", "mdf", "ethanol", "chips")],
    "sites": [{"id": "A"}],
    "machines": [{"id": "H"}],
    "plants": [{"id": "Mill"}],
    "customers": [{"id": "Town"}],
    "demand": [{"customer": "Town", "quantity": 100}],
    "trucks": [{"cargo": cargo} for cargo in CARGOES],
}


def tiny_data(**changes):
    """Site A, harvester H and Mill sell Town 100 m³ at 10, and nothing costs anything: the profit is 1,000.

    A harvester cuts 1 m³ an hour, recovery is 1, a load is 10 m³, and every place is at one spot. A dict for a
    table changes or adds rows by their first field, and a list replaces the table.
    """
    data = copy.deepcopy(_TINY)
    for name, change in changes.items():
        if name in _ROW_DEFAULTS and isinstance(change, dict):
            key = {"trucks": "cargo", "demand": "customer"}.get(name, "id")
            rows = {row[key]: row for row in data.get(name, [])}
            for label, fields in change.items():
                rows[label] = rows.get(label, {key: label}) | fields
            change = list(rows.values())
        data[name] = change
    for name, defaults in _ROW_DEFAULTS.items():
        if name in data:
            data[name] = [defaults | row for row in data[name]]
    return data


def tiny(**changes):
    return from_data(tiny_data(**changes))


def renamed(names):
    """The starter, with `names(number, old)` for each of its ids and periods."""
    scenario = load(STARTER)
    old = [row.id for table in NAMED for row in getattr(scenario, table)] + list(scenario.periods)
    new = {name: names(number, name) for number, name in enumerate(old)}

    def changed(value):
        if isinstance(value, dict):
            return {key: changed(item) for key, item in value.items()}
        return list(map(changed, value)) if isinstance(value, list) else new.get(value, value)

    return from_data(changed(scenario.to_data()) | {"name": names(len(old), scenario.name)})


def persian():
    lead = "شرکت بهره‌برداری و صنایع چوب جنگل‌های هیرکانی مازندران، واحد "
    months = {"May": "اردیبهشت ۱۴۰۶", "June": "خرداد ۱۴۰۶", "July": "تیر ۱۴۰۶"}
    return renamed(lambda number, old: months.get(old) or lead + "".join("۰۱۲۳۴۵۶۷۸۹"[int(d)] for d in str(number)))


def with_polygons(scenario, size=0.002):
    """A square around each site."""
    corners = [(-size, -size), (size, -size), (size, size), (-size, size), (-size, -size)]
    sites = {site.id: encoded((site.lon + x, site.lat + y) for x, y in corners) for site in scenario.sites}
    return from_data(scenario.to_data() | {"shapes": {"sites": sites}})


def best(scenario, method="direct"):
    return solve(scenario, Options(gap=0, method=method))


def write(folder, data, name="scenario.yaml"):
    path = folder / name
    path.write_text(data if isinstance(data, str) else yaml.safe_dump(data, allow_unicode=True), encoding="utf-8")
    return path


def load_bytes(content):
    return open_bytes(content).checked()


def newest(workspace, scenario):
    """The content of a stored scenario's last version."""
    return workspace.scenarios.content(scenario, workspace.scenarios.head(scenario).number)


def typed(table, row, **cells):
    """An edit of a row, counted from 0, for `Scenarios.change`."""

    def how(content):
        before = content.sheets[table]
        key = list(before)[row]
        return edit_rows(content.sheets, table, before, before | {key: before[key] | cells})

    return how


def forestplan(*arguments, **options):
    command = [sys.executable, "-m", "engine", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180, **options)
    assert "Traceback" not in result.stdout + result.stderr
    return result


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.05)
    return found


def company_data():
    """Three stands, with a value in every table and field of a whole company."""
    data = load(THREE_STANDS).to_data()
    data["settings"]["frozen_through"] = "May"
    data["assortments"] = [{"id": "sawlog", "stock_value": 40, "downgrade": "pulp"}, {"id": "pulp"}]
    data["products"].append({"id": "lumber", "price": 200})
    data["roads"] += [{"id": "Branch", "cost": 50, "joins": "Spur"}]
    for at, site in enumerate(data["sites"]):
        site |= {"lat": 60 + at / 10, "lon": 15, "group": "North" if at else "South"}
    data["sites"][2] |= {"cut_by": "June", "in_parts": True, "area": 1.5, "road": "Branch"}
    data["machines"][0] |= {
        "lat": 60,
        "lon": 15.2,
        "travel_cost": 0.1,
        "max_km": 90,
        "start_site": "A",
        "fixed_cost": 7,
    }
    data["plants"] = [
        {"id": "Mill", "product": "lumber", "recovery": 1, "capacity": 9, "fixed_cost": 5, "open": "auto"}
    ]
    yard = {"lat": 60, "lon": 15.5, "storage": 80, "holding_cost": 1, "handling_cost": 2, "capacity": 300}
    data["terminals"] = [{"id": "Yard", **yard, "fixed_cost": 3, "open": "auto"}]
    data["intakes"] = [{"plant": "Yard", "cargo": "sawlog"}]
    data["trucks"][0] |= {"cost_per_km": 2, "cost_per_load": 30}
    data["lanes"].append({"origin": "Yard", "destination": "Sawmill", "payload": 100, "cost": 250, "max_loads": 2})
    data["availability"] = [{"item": "Spur", "period": "May", "road_closed": True}]
    data["quotas"] = [
        {"id": "North", "measure": "cut", "place": "North", "cargo": "sawlog", "most": 100, "each_period": True},
        {"id": "Boards", "measure": "delivered", "place": "Sawmill", "cargo": "lumber", "most": 245, "last": "May"},
        {"id": "Total", "measure": "cut", "most": 345},
        {"id": "Closing", "measure": "stock", "place": "Yard", "first": "June", "least": 20, "penalty": 4},
    ]
    return data
