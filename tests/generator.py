"""Small random scenarios that use every field, with zeros and ties on purpose. All figures are illustrative."""

import itertools
import random
from contextlib import suppress

from engine.scenario import ScenarioError, from_data
from tests.support import CARGOES


def random_data(seed, periods=None):
    r = random.Random(seed)
    periods = [f"P{i}" for i in range(periods or r.randint(1, 2))]

    def some(low, high, zero=0.2):
        return 0 if r.random() < zero else r.choice([round(r.uniform(low, high), 2), r.uniform(low, high)])

    def fuzzy(value):
        return value if r.random() < 0.3 else sorted(value * r.uniform(0.7, 1.3) for _ in range(r.choice([3, 4])))

    def place(name, **fields):
        return {"id": name, "lat": r.uniform(60, 60.4), "lon": r.uniform(15, 15.8), **fields}

    def region():
        return {"economic_value": some(1, 12), "development": some(0, 1)}

    def machine(name, kind, rate):
        regular, cost = some(20, 60, 0.05), some(1, 20)
        hours = {"regular_hours": regular, "overtime_hours": some(5, 20), "min_hours": some(0, regular)}
        costs = {"regular_cost": cost, "overtime_cost": r.choice([None, cost * 1.4]), "rent": some(50, 500)}
        rates = {"rate": fuzzy(rate), "co2_per_hour": some(1, 9), "jobs_per_hour": some(0.01, 0.03)}
        return {
            "id": name,
            "kind": kind,
            "owned": r.randint(0, 2),
            "rentable": r.randint(0, 2),
            **hours,
            **costs,
            **rates,
        }

    def plant(name, product):
        extra = some(5, 30)
        return place(
            name, product=product, recovery=r.uniform(0.3, 0.7), capacity=some(20, 80, 0.05), unit_cost=some(10, 60),
            co2_per_unit=some(1, 20), energy_per_unit=some(1, 6), byproduct_ratio=some(0.1, 0.3), storage=some(10, 60),
            opening_stock=some(1, 15, 0.7), holding_cost=some(0.5, 2), extra_storage=some(5, 30),
            extra_storage_cost=some(1, 4), extra_capacity=extra, extra_capacity_cost=some(5, 30),
            extra_capacity_step=r.choice([0, extra / 3, extra * 0.4]),
        )  # fmt: skip

    made = ["lumber", *r.sample(["lumber", "mdf", "ethanol"], r.randint(0, 2))]
    prices = {"lumber": 250, "mdf": 330, "ethanol": 700, "chips": 60}
    data = {
        "format": 1,
        "periods": periods,
        "settings": {
            "alpha": r.choice([0.5, 0.8, 1]), "lambda": r.choice([0, 0.3, 0.5]), "gamma": some(0, 1, 0.5),
            "delta": some(0, 5, 0.5), "whole_loads": r.random() < 0.7, "pellet_energy": some(10, 20, 0.05),
            "byproduct_energy": some(5, 12, 0.05), "jobs_scale": r.choice([None, None, 2]),
        },
        "products": [{"id": p, "price": fuzzy(v), "salvage": r.choice([0, 0.5, 1]), "shortage_penalty": some(0.5, 5)} for p, v in prices.items()],
        "sites": [
            place(
                f"Site {i}", volume=some(80, 500, 0.05), lease_cost=some(200, 3000), residue_ratio=some(0.1, 0.3),
                waste_ratio=some(0.2, 0.4), unemployment=some(0.05, 0.2), lease=r.choice(["auto"] * 6 + ["always", "never"]), **region(),
            )
            for i in range(r.randint(1, 3))
        ],
        "machines": [machine(f"Harvester {i}", "harvester", r.uniform(1, 3)) for i in range(r.randint(1, 2))] + [machine("Chipper", "chipper", 0.6)],
        "plants": [plant(f"Plant {i}", product) for i, product in enumerate(made)],
        "customers": [place(f"Customer {i}", product=p) for i, p in enumerate([*made, "chips"])],
        "suppliers": [place(f"Supplier {i}", capacity=some(8, 40, 0.05), cost_per_km=some(0.05, 0.2), co2_per_km=some(0, 0.1), **region()) for i in range(r.randint(1, 2))],
        "trucks": [
            {"cargo": c, "payload": some(10, 40, 0.02), "loads_per_truck": r.choice([1, 2, 2.5, 5]), "owned": r.randint(0, 3),
             "max_hired": r.randint(0, 8), "cost_per_km": some(0.5, 2), "co2_per_km": some(0.5, 2)}
            for c in CARGOES
        ],
        "truck_tiers": [{"cargo": c, "min_trucks": n, "price": some(50, 200, 0.05)} for c in CARGOES for n in r.sample(range(1, 6), r.randint(1, 3))],
        "lanes": [{"origin": "Site 0", "destination": "Plant 0", "km": some(5, 50), "closed": r.random() < 0.1}],
    }  # fmt: skip
    data["demand"] = [
        {"customer": c["id"], "period": p, "quantity": fuzzy(r.uniform(10, 70))}
        for c in data["customers"]
        for p in periods
        if r.random() < 0.9
    ]
    data["supplier_tiers"] = [
        {"supplier": s["id"], "min_quantity": quantity, "price": some(100, 170, 0.05), "period": period}
        for s in data["suppliers"]
        for period in [None, periods[-1]][: r.randint(1, 2)]
        for quantity in r.sample([0, 2, 4.5, 8, 15], r.randint(1, 3))
    ]
    items = [row["id"] for table in ("sites", "machines", "plants", "suppliers") for row in data[table]]
    data["availability"] = [
        {"item": item, "period": r.choice(periods), "share": some(0.3, 1)} for item in r.sample(items, 2)
    ]
    return data


def random_forest(seed, periods=None):
    """`random_data`, with assortments, a product of its own, moving crews, contracts and bought wood."""
    data, r = random_data(seed, periods), random.Random(-seed)
    periods, sorts = data["periods"], ["sawlog", "pulpwood", "logs"]
    wood = [*sorts, "residue", "chips"]

    def some(low, high, zero=0.3):
        return 0 if r.random() < zero else r.uniform(low, high)

    data["settings"] |= {"discard_cost": r.choice([None, None, 0, 4]), "whole_loads": r.random() < 0.3}
    data["assortments"] = [{"id": name} for name in sorts[:2]]
    data["products"] += [
        {"id": name, "price": r.uniform(30, 110), "salvage": r.choice([0, 0.8])}
        for name in (*sorts, "residue", "byproduct")
    ]
    data["products"].append({"id": "pulp", "unit": "t", "price": [300, 350, 420]})
    data["plants"].append(
        data["plants"][0] | {"id": "Pulp mill", "product": "pulp", "byproduct_ratio": some(0.1, 0.2, 0.6)}
    )
    data["trucks"].append({"cargo": "pulp", "payload": 20, "haulier": True, "cost_per_km": 1})
    for truck in data["trucks"]:
        truck["haulier"] = truck.get("haulier") or r.random() < 0.4
    data["yields"], data["intakes"], data["site_rates"] = [], [], []
    for site in data["sites"]:
        site |= {"cut_cost": some(2, 15), "storage": some(10, 90), "holding_cost": some(0.5, 2)}
        weights = {name: some(0.2, 1, 0.1) + (not at) for at, name in enumerate(r.sample(sorts, r.randint(0, 3)))}
        total, stock = sum(weights.values()) * r.uniform(1, 1.02), some(1, 9) * (site["lease"] == "always")
        data["yields"] += [
            {"site": site["id"], "assortment": name, "share": w / total, "opening_stock": stock}
            for name, w in weights.items()
        ]
        data["site_rates"] += [
            {"site": site["id"], "machine": name, "factor": some(0.6, 1.4, 0.15)}
            for name in (None, "Harvester 0")
            if r.random() < 0.4
        ]
        if r.random() < 0.3 and all(row["item"] != site["id"] for row in data["availability"]):
            data["availability"].append({"item": site["id"], "period": r.choice(periods), "road_closed": True})
    for plant in data["plants"]:
        cargoes = r.sample(sorts, r.randint(1, 3)) + r.sample(wood[3:], r.randint(0, 1)) if r.random() < 0.8 else []
        data["intakes"] += [
            {
                "plant": plant["id"],
                "cargo": c,
                "recovery": r.choice([None, r.uniform(0.3, 0.7)]),
                "opening_stock": some(1, 5, 0.8),
            }
            for c in cargoes
        ]
        plant["opening_stock"] *= not cargoes
    for machine in data["machines"]:
        if r.random() < 0.7:
            machine |= {"moves": True, "move_hours": some(0.5, 4), "move_cost": some(10, 150)}
    data["customers"].append({"id": "Neighbour", "product": "pulp", "lat": 60.2, "lon": 15.4})
    for period, product in itertools.product(periods, [None, *r.sample([*wood, "byproduct"], 3)]):
        quantity, price = r.uniform(10, 60), r.choice([None, None, [60, 70, 95]])
        contract = {"committed": some(0, quantity, 0.5), "penalty": r.uniform(1, 60), "price": price}
        data["demand"].append(
            {"customer": "Neighbour", "period": period, "product": product, "quantity": quantity, **contract}
        )
    data["suppliers"].append(data["suppliers"][0] | {"id": "Owners", "cargo": r.choice(wood)})
    data["supplier_tiers"] += [
        {"supplier": "Owners", "min_quantity": start, "price": r.uniform(20, 70)} for start in (3, 15)
    ]
    placed = {"machine": "Harvester 0", "site": "Site 0", "period": r.choice(periods), "hours": some(1, 12)}
    with suppress(ScenarioError):  # a placement that can never hold
        if r.random() < 0.4 and from_data(data | {"placements": [placed]}):
            data["placements"] = [placed]
    return data


def random_company(seed, periods=None):
    """`random_forest`, with obligations, crews, roads, terminals, trains and fixed costs."""
    data, r = random_forest(seed, periods or 2 + seed % 2), random.Random(seed + 0.5)
    periods, sites = data["periods"], [site["id"] for site in data["sites"]]

    def some(low, high, zero=0.4):
        return 0 if r.random() < zero else r.uniform(low, high)

    def maybe(value, chance=0.4):
        return value if r.random() < chance else None

    def spot():
        return {"lat": r.uniform(60, 60.4), "lon": r.uniform(15, 15.8)}

    one_go = r.random() < 0.7
    data["settings"] |= {
        "one_go": one_go,
        "overhead": some(50, 900),
        "frozen_through": maybe(periods[0], 0.15),
        "whole_loads": r.random() < 0.15,
    }
    data["assortments"] = [
        {"id": "sawlog", "downgrade": maybe("pulpwood", 0.7), "stock_value": some(20, 60)},
        {"id": "pulpwood", "stock_value": some(5, 20)},
    ]
    data["roads"] = [
        {"id": "Main", "cost": some(100, 900)},
        {"id": "Spur", "cost": some(100, 500), "joins": maybe("Main", 0.7)},
    ]
    data["availability"].append(
        {"item": r.choice(["Main", "Spur"]), "period": r.choice(periods), "road_closed": r.random() < 0.3}
    )
    for site in data["sites"]:
        site |= {
            "road": r.choice([None, "Main", "Spur"]),
            "group": maybe("East"),
            "in_parts": one_go and r.random() < 0.3,
            "volume": site["volume"] / 3,
        }
        site["cut_by"] = None if site["lease"] == "never" else maybe(periods[-1], 0.1)
    data["sites"][0]["group"] = "East"
    for machine in data["machines"]:
        machine |= {"fixed_cost": some(10, 200), "travel_cost": some(0.05, 0.3), **(maybe(spot(), 0.6) or {})}
        machine["max_km"] = None if "placements" in data else maybe(r.uniform(20, 60))
        if one_go and machine["kind"] == "harvester":
            owned = r.random() < 0.8
            machine |= {
                "moves": True,
                "move_hours": some(1, 4),
                "move_cost": some(10, 150),
                "owned": int(owned),
                "rentable": int(not owned),
                "start_site": maybe(r.choice(sites)),
            }
    for truck in data["trucks"]:
        truck["cost_per_load"] = some(5, 40)
    data["terminals"] = [
        {
            "id": name,
            **spot(),
            "storage": some(20, 200),
            "holding_cost": some(0.1, 1),
            "handling_cost": some(0.2, 2),
            "capacity": maybe(r.uniform(20, 150)),
        }
        for name in ("Yard", "Railhead")
    ]
    stocked = {row["plant"] for row in data["intakes"] if row["opening_stock"]}
    for place in (*data["plants"], *data["terminals"]):
        is_held = place.get("opening_stock") or place["id"] in stocked
        place |= {
            "fixed_cost": some(10, 300),
            "open": "always" if is_held else r.choice(["always", "auto", "auto", "auto", "never"]),
        }
    if data["terminals"][0]["open"] == "always":
        data["intakes"] += [
            {"plant": "Yard", "cargo": cargo, "opening_stock": some(1, 9)} for cargo in ("pulpwood", "logs")
        ]
    data["availability"].append({"item": "Railhead", "period": r.choice(periods), "share": some(0.3, 1, 0.2)})
    train = {
        "payload": r.uniform(20, 90),
        "cost": some(5, 40, 0.1),
        "co2": some(5, 50),
        "max_loads": maybe(r.randint(0, 2)),
    }
    data["lanes"] += [
        *({"origin": site, "destination": "Yard", "cost": some(1, 9)} for site in sites),
        {"origin": "Yard", "destination": "Railhead", **(maybe(train) or {"cost": 3})},
        {"origin": "Railhead", "destination": "Pulp mill", **train},
    ]
    subjects = [
        {"measure": "cut", "place": maybe("East"), "cargo": maybe("sawlog")},
        {
            "measure": "delivered",
            "place": r.choice(["Pulp mill", "Yard", "Neighbour"]),
            "cargo": r.choice(["pulpwood", "logs"]),
        },
        {"measure": "stock", "place": r.choice([None, "East", "Yard", "Plant 0"]), "cargo": maybe("pulpwood")},
    ]
    data["quotas"] = [
        {"id": f"Quota {number}", **subject, "first": maybe(periods[1]), "each_period": r.random() < 0.4, "most": maybe(r.uniform(30, 150), 0.6),
         "least": some(2, 25), "penalty": maybe(r.uniform(5, 80), 0.8)}
        for number, subject in enumerate(subjects)
    ]  # fmt: skip
    with suppress(ScenarioError):
        if from_data(data):
            return data
    return data | {"placements": []}  # a crew of one cannot keep it
