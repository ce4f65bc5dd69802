"""One small scenario per rule. Each starts from `tiny`, whose profit is 1,000, and gives its sum as written."""

from itertools import pairwise
from typing import NamedTuple

import pytest
from pytest import approx

from engine.model.build import build
from engine.scenario import load, set_values
from engine.solve import Options, highs, solve
from engine.solve.compiled import compile_model
from tests.support import STARTER, best, tiny

IMPLIED = {"last_load", "open_to_send", "entered_cut"}  # by the others: they only tighten the relaxation


class Case(NamedTuple):
    score: float | None  # None is infeasible
    constraint: str | None  # the constraint without which the score differs; None for a bound or a price
    changes: dict


def case(score, constraint=None, **changes):
    return Case(score, constraint, changes)


def demand(**quantities):
    return [{"customer": "Town", "period": period, "quantity": quantity} for period, quantity in quantities.items()]


def share(item, value, period="May"):
    return [{"item": item, "period": period, "share": value}]


def tiers(prices, supplier="S", **more):
    return [{"supplier": supplier, "min_quantity": start, "price": price, **more} for start, price in prices.items()]


def hire(prices, most=100, **truck):
    """Lumber goes by hired trucks, one load each."""
    rows = [{"cargo": "lumber", "min_trucks": start, "price": price} for start, price in prices.items()]
    return {"trucks": {"lumber": {"owned": 0, "max_hired": most, **truck}}, "truck_tiers": rows}


def burns(tonnes, **mill):
    """The mill burns `tonnes` of pellets to make 100 m³."""
    return {"settings": {"pellet_energy": 100}, "plants": {"Mill": {"energy_per_unit": tonnes, **mill}}}


def mill(**fields):
    return {"Mill": fields}


def makes(product, **fields):
    """The mill makes another product, which Town buys."""
    return {
        "products": {product: fields},
        "plants": mill(product=product),
        "customers": {"Town": {"product": product}},
        "trucks": {product: {}},
    }


def also_buys(product, price, own="lumber"):
    """Town wants 100 of a second product too."""
    rows = [{"customer": "Town", "quantity": 100, "product": name} for name in (None, product)]
    return {"products": {own: {}, product: {"price": price}}, "customers": {"Town": {"product": own}}, "demand": rows}


def quota(measure, **fields):
    return [{"id": "Q", "measure": measure, **fields}]


def moving(**fields):
    return {"H": {"moves": True, **fields}}


def placed(**fields):
    return [{"machine": "H", "site": "B", "period": "May", **fields}]


def yields(sawlog, pulpwood):
    return {
        "yields": [
            {"site": "A", "assortment": name, "share": part}
            for name, part in (("sawlog", sawlog), ("pulpwood", pulpwood))
        ]
    }


SORTS = yields(0.6, 0.4) | {
    "assortments": [{"id": "sawlog"}, {"id": "pulpwood"}],
    "products": {"sawlog": {}, "pulpwood": {"price": 5}},
    "plants": [],
    "customers": {"Town": {"product": "sawlog"}, "Pulp": {"product": "pulpwood"}},
    "demand": {"Pulp": {"quantity": 100}},
}
BUYS_LOGS = {
    "sites": {"A": {"volume": 0}},
    "suppliers": {"S": {"cargo": "logs"}},
    "supplier_tiers": tiers({1: 4, 80: 3}),
}
SAWS = yields(0.6, 0.4) | {
    "assortments": SORTS["assortments"],
    "intakes": [{"plant": "Mill", "cargo": "sawlog"}, {"plant": "Mill", "cargo": "pulpwood", "recovery": 0.5}],
}
SMALL = {"A": {"volume": 50}, "B": {"volume": 50}}
LITTLE_PULP = SORTS | {"demand": {"Pulp": {"quantity": 10}}}
TWO = ["May", "June"]
TWO_TOWNS = {"customers": {"City": {}}, "demand": {"Town": {"quantity": 50}, "City": {"quantity": 50}}}
ONLY_MAY_CUTS = {"periods": TWO, "demand": demand(June=100), "availability": share("A", 0, "June")}
SOCIAL_SITES = {"A": {"unemployment": 0.1}, "B": {"unemployment": 0.2, "lease_cost": 30}}
CHIPS = {"customers": {"Power": {"product": "chips"}}, "demand": {"Power": {"quantity": 100}}}
CHIPPER = {"kind": "chipper"}
FUZZY_DEMAND = {"Town": {"quantity": [40, 60, 80, 120]}}

CASES = {
    "nothing binds": case(1000),
    # Uncertainty. With α = 0.8 and λ = 0.2, reach is 0.75.
    "the target is 80 + 0.75 × 40": case(110 * 10, settings={"lambda": 0.2}, products={"lumber": {"salvage": 1}}, demand=FUZZY_DEMAND),
    "the rate is 1 − 0.75 × 0.8": case(0.4 * 100 * 10, settings={"lambda": 0.2}, machines={"H": {"rate": [0.2, 1, 2, 3], "regular_hours": 100}}),
    "each corner sells its own demand": case(10 * (0.4 * (40 + 60) + 0.1 * (80 + 110)), settings={"lambda": 0.2}, demand=FUZZY_DEMAND),
    "salvage pays for the rest": case(0.5 * 1100 + 0.5 * 590, settings={"lambda": 0.2}, products={"lumber": {"salvage": 0.5}}, demand=FUZZY_DEMAND),
    "λ weighs the prices": case(100 * (0.35 * (4 + 8) + 0.15 * (12 + 20)), products={"lumber": {"price": [4, 8, 12, 20]}}),
    "γ weighs the worst case": case(0.75 * 900 + 0.25 * 400, settings={"gamma": 0.25}, products={"lumber": {"price": [4, 8, 12, 20]}}),
    "δ prices demand above the target": case(1100 - 2 * 3 * (120 - 110), settings={"lambda": 0.2, "delta": 2}, products={"lumber": {"salvage": 1, "shortage_penalty": 3}}, demand=FUZZY_DEMAND),
    # Products and contracts
    "a product of one's own is made and trucked": case(100 * 7, **makes("pulp", price=7)),
    "logs are sold as they are": case(100 * 4, products={"logs": {"price": 4}}, plants=[], customers={"Town": {"product": "logs"}}),
    "residue is sold as it is": case(1000 + 20 * 3, **also_buys("residue", 3), sites={"A": {"residue_ratio": 0.2}}),
    "by-product is sold as it is": case(1000 + 30 * 2, **also_buys("byproduct", 2), plants=mill(byproduct_ratio=0.3)),
    "an MDF plant sends no by-product": case(1000, **also_buys("byproduct", 2, "mdf"), plants=mill(product="mdf", byproduct_ratio=0.3)),
    "by-product makes a plant of one's own a sawmill": case(1000 + 30 * 2, **also_buys("byproduct", 2, "planks"), plants=mill(product="planks", byproduct_ratio=0.3), trucks={"planks": {}}),
    "a row of demand has its own price": case(100 * (0.35 * (4 + 8) + 0.15 * (8 + 20)), demand={"Town": {"price": [4, 8, 20]}}),
    "a commitment's shortfall costs its penalty, unweighted": case(600 - 30 * 2, "commitment", sites={"A": {"volume": 60}}, products={"lumber": {"shortage_penalty": 5}}, demand={"Town": {"committed": 90, "penalty": 2}}),
    "a penalty can be worth a loss": case(90 * (10 - 11), plants=mill(unit_cost=11), demand={"Town": {"committed": 90, "penalty": 2}}),
    # Assortments and the roadside. SORTS is 60% sawlog, which Town buys, and 40% pulpwood, which Pulp buys at 5.
    "the cut divides by its shares": case(600 + 40 * 5, **SORTS, sites={"A": {"volume": 100}}),
    "shares are scaled to add up to 1": case(100 / 1.02 * (6 + 0.42 * 5), **SORTS | yields(0.6, 0.42), sites={"A": {"volume": 100}}),
    "the assortment with the least room stops the cut": case(150 + 10 * 5, **LITTLE_PULP),
    "assortments come only from the harvesters": case(1200 - 60 * 2, "harvest", **SORTS | {"demand": {"Town": {"quantity": 90}, "Pulp": {"quantity": 60}}}, machines={"H": {"regular_cost": 0.8}}),
    "discarding frees the cut, at its cost": case(1000 + 50 - (100 / 0.6 * 0.4 - 10) * 3, **LITTLE_PULP, settings={"discard_cost": 3}),
    "a discard cost of 0 counts as given": case(1000 + 50, **LITTLE_PULP, settings={"discard_cost": 0}),
    "assortments share the roadside": case(18 * 10 + 12 * 5, "own_room", **SORTS | ONLY_MAY_CUTS | {"demand": [*demand(June=100), {"customer": "Pulp", "period": "June", "quantity": 100}]}, sites={"A": {"storage": 30}}),
    "assortments share the trucks for logs": case(300 + 20 * 5, **SORTS, trucks={"logs": {"owned": 5}}),
    "stumpage is paid on the cut": case(1000 - 100 * 3, sites={"A": {"cut_cost": 3}}),
    "a site that is never leased has nothing at its roadside": case(0, periods=TWO, demand=demand(June=100), sites={"A": {"storage": 70, "lease": "never"}}),
    "roadside stock costs its holding": case(70 * (10 - 2), **ONLY_MAY_CUTS, sites={"A": {"storage": 70, "holding_cost": 2}}),
    "opening roadside stock lies outside the volume, and pays no stumpage": case(80 * 10 - 50, sites={"A": {"volume": 50, "cut_cost": 1, "lease": "always"}}, yields=[{"site": "A", "assortment": "logs", "share": 1, "opening_stock": 30}]),
    "nothing leaves by a closed road, but machines work": case(40 * 10, periods=TWO, demand=demand(May=100, June=100), sites={"A": {"storage": 100}}, machines={"H": {"regular_hours": 20}}, availability=[{"item": "A", "period": "May", "road_closed": True}]),
    "no residue leaves by a closed road": case(0, **also_buys("residue", 3), sites={"A": {"residue_ratio": 0.2, "storage": 100}}, availability=[{"item": "A", "period": "May", "road_closed": True}]),
    # Intakes. In SAWS the mill takes both of SORTS, and recovers all of a sawlog and half of pulpwood.
    "each intake has its own recovery": case((60 + 40 * 0.5) * 10, "recovery", **SAWS, sites={"A": {"volume": 100}}),
    "a plant's stocks share its room": case((18 + 12 * 0.5) * 10, "own_room", **SAWS | ONLY_MAY_CUTS, plants=mill(storage=30)),
    "a plant's stocks share its extra room": case((30 + 20 * 0.5) * 10 - 20, "bought_room", **SAWS | ONLY_MAY_CUTS, plants=mill(storage=30, extra_storage=20, extra_storage_cost=1)),
    "an intake has its own opening stock": case(30 * 0.5 * 10, sites={"A": {"volume": 0}}, intakes=[{"plant": "Mill", "cargo": "chips", "recovery": 0.5, "opening_stock": 30}]),
    "a plant with intakes takes nothing else": case(0, intakes=[{"plant": "Mill", "cargo": "residue"}]),
    # Bought wood and hauliers
    "bought wood has its tiers, and needs no trucks": case(1000 - 100 * 3, **BUYS_LOGS, trucks=[{"cargo": "lumber"}]),
    "bought wood's freight is per m³": case(1000 - 100 * (3 + 2), **BUYS_LOGS, lanes=[{"origin": "S", "destination": "Mill", "cost": 2}]),
    "bought wood goes to no customer": case(1000 - 100 * 3, **BUYS_LOGS, **also_buys("logs", 50)),
    "a haulier takes any number of loads at the lane's cost": case(1000 - 4 * 7, trucks={"lumber": {"haulier": True, "owned": 0, "payload": 30}}, lanes=[{"origin": "Mill", "destination": "Town", "cost": 7}]),
    "a haulier's fleet and tiers are ignored": case(1000, **hire({1: 5}, 1, haulier=True, loads_per_truck=0)),
    # Site rates, and machines that move. SMALL has two sites of 50 m³.
    "a site's factor multiplies the rate": case(400, machines={"H": {"regular_hours": 50}}, site_rates=[{"site": "A", "factor": 0.8}]),
    "a machine's own factor wins": case(600, machines={"H": {"regular_hours": 50}}, site_rates=[{"site": "A", "machine": "H", "factor": 1.2}, {"site": "A", "factor": 0}]),
    "at a factor of 0 a machine earns no points": case(None, sites={"A": {"economic_value": 1}}, site_rates=[{"site": "A", "factor": 0}], budgets={"social": 0.9}),
    "a machine that moves works two sites, and pays for each visit": case(1000 - 2 * 30, "visit_hours", sites=SMALL, machines=moving(move_cost=30)),
    "a move takes paid hours": case((90 - 2 * 5) * 10 - 90, "crew_hours", sites=SMALL, machines=moving(move_hours=5, regular_hours=90, regular_cost=1)),
    "a move emits": case((60 - 2 * 3) * 10, sites=SMALL, machines=moving(move_hours=3, co2_per_hour=1), budgets={"co2": 60}),
    "a move is not scaled by the share": case((40 - 10) * 10, machines=moving(move_hours=10, regular_hours=80), availability=share("H", 0.5)),
    "a visit has a working hour": case(0, sites={"A": {"volume": 0.9}}, machines=moving()),
    "a site worked in two periods counts two visits": case(2000 - 2 * 30, periods=TWO, demand=demand(May=100, June=100), machines=moving(move_cost=30)),
    "two machines of a row share one visit": case(1000 - 30, machines=moving(owned=2, regular_hours=50, move_cost=30)),
    "a visit needs the lease": case(-70, "visited_site", sites={"A": {"lease_cost": 70, "unemployment": 1}}, machines=moving(rate=0, jobs_per_hour=1), budgets={"social": 0.5}),
    "moving machines pool their regular hours": case(1000 - 50 * 4, "crew_regular_hours", sites=SMALL, machines=moving(rentable=1, rent=300, regular_hours=50, overtime_hours=50, overtime_cost=4)),
    "moving machines pool their overtime": case(1000 - 100, "crew_overtime_hours", machines=moving(rentable=1, rent=100, regular_hours=10, overtime_hours=45)),
    "a moving machine beyond those owned is rented": case(1000 - 100, "crew_rent", machines=moving(rentable=1, rent=100, regular_hours=50)),
    "minimum hours hold over all sites, moves included": case(1000, sites=SMALL, machines=moving(min_hours=110, move_hours=5)),
    "a moving machine works its minimum hours": case(0, "crew_minimum_hours", sites=SMALL, machines=moving(min_hours=105, move_hours=5), demand={"Town": {"quantity": 60}}),
    "only working hours earn jobs and development": case(-80 * 1, sites={"A": {"unemployment": 1, "economic_value": 1}}, products={"lumber": {"price": 0}}, machines=moving(move_hours=20, regular_hours=100, regular_cost=1, jobs_per_hour=1), budgets={"social": 2 * (1 - 0.6)}),
    "without moves, a move's hours and cost are ignored": case(1000, machines={"H": {"move_hours": 990, "move_cost": 30}}),
    # Placements
    "a placement forces the lease and an hour": case(1000 - 70, sites={"B": {"lease_cost": 70}}, placements=placed()),
    "a placed machine is not elsewhere": case(300, "placement", sites={"B": {"volume": 30}}, placements=placed()),
    "a placement has its hours": case(1000 - 40 * 2, "placement_hours", sites={"B": {"cut_cost": 2}}, machines={"H": {"owned": 2}}, placements=placed(hours=40)),
    "a moving machine's placement counts working hours": case(1000 - 40 * 2, sites={"B": {"cut_cost": 2}}, machines=moving(move_hours=5), placements=placed(hours=40)),
    "a placement whose wood has nowhere to go leaves no plan": case(None, sites={"B": {}}, placements=placed(hours=101)),
    "nor does one on a site with no wood": case(None, sites={"B": {"volume": 0}}, machines=moving(), placements=placed()),
    # Leases
    "a lease is paid once": case(2000 - 300, periods=TWO, demand=demand(May=100, June=100), sites={"A": {"lease_cost": 300}}),
    "a dear lease is declined": case(0, sites={"A": {"lease_cost": 1001}}),
    "always leased, even idle": case(1000 - 70, sites={"B": {"lease": "always", "lease_cost": 70, "volume": 0}}),
    "never leased": case(1000 - 70, sites={"A": {"lease": "never"}, "B": {"lease_cost": 70}}),
    "volume covers all periods": case(150 * 10, "site_volume", periods=TWO, demand=demand(May=100, June=100), sites={"A": {"volume": 150}}),
    # Machines
    "an idle machine needs a lease too": case(1000 - 70, "leased_site", sites={"B": {"lease_cost": 70, "economic_value": 1}}, machines={"Idle": {"rate": 0}}, budgets={"social": 0.5}, lanes=[{"origin": "B", "destination": "Mill", "closed": True}]),
    "a machine works on one site": case(60 * 10, "machine_count", sites={"A": {"volume": 60}, "B": {"volume": 40}}),
    "rent beyond the owned": case(1000 - 2 * 15, "regular_hours", machines={"H": {"regular_hours": 40, "rentable": 5, "rent": 15}}),
    "only so many to rent": case(80 * 10, machines={"H": {"regular_hours": 40, "rentable": 1}}),
    "overtime costs more": case(1000 - 70 * 1 - 30 * 3, machines={"H": {"regular_hours": 70, "overtime_hours": 50, "regular_cost": 1, "overtime_cost": 3}}),
    "overtime costs the regular rate by default": case(1000 - 100 * 2, machines={"H": {"regular_hours": 70, "overtime_hours": 50, "regular_cost": 2}}),
    "overtime is per placed machine": case(1000 - 15, "overtime_hours", machines={"H": {"regular_hours": 60, "overtime_hours": 20, "rentable": 1, "rent": 15}}),
    "minimum hours": case(1000 - 130, "minimum_hours", machines={"H": {"min_hours": 130, "regular_cost": 1}}, plants=mill(storage=500)),
    "at least one hour": case(1000 - 3, "minimum_hours", sites={"A": {"economic_value": 1}}, machines={"Idle": {"rate": 0, "regular_cost": 3}}, budgets={"social": 0}),
    "a machine's share cuts its hours": case(0.5 * 140 * 10, machines={"H": {"regular_hours": 100, "overtime_hours": 40}}, availability=share("H", 0.5)),
    "a machine's share cuts its minimum": case(1000 - 120, machines={"H": {"min_hours": 240, "regular_cost": 1}}, plants=mill(storage=500), availability=share("H", 0.5)),
    "a site's share cuts output": case(1000 - 200, machines={"H": {"regular_cost": 1}}, availability=share("A", 0.5)),
    "no machine on a shut site": case(None, sites={"A": {"economic_value": 1}}, availability=share("A", 0), budgets={"social": 0.5}),
    "no broken machine is placed": case(None, sites={"A": {"economic_value": 1}}, availability=share("H", 0), budgets={"social": 0.5}),
    # Sites
    "logs come from the cut": case(1000 - 100, "stock_balance", machines={"H": {"regular_cost": 1}}),
    "the whole cut is shipped": case(0, machines={"H": {"min_hours": 130}}),
    "residue is a share of the cut": case(1000 + 20 * 10, "residue", sites={"A": {"residue_ratio": 0.2}}, plants={"Mill": {"storage": 500, "holding_cost": 5}, "Still": {"product": "ethanol"}}, customers={"Depot": {"product": "ethanol"}}, demand={"Depot": {"quantity": 100}}),
    "chipping is a share of the cut": case(1000 + 30 * 10, "waste", sites={"A": {"waste_ratio": 0.3}}, machines={"C": CHIPPER}, plants=mill(storage=500, holding_cost=5), **CHIPS),
    "chips come from chippers": case(1000 + 30 * (10 - 2), "chips_shipped", sites={"A": {"waste_ratio": 0.3}}, machines={"C": CHIPPER | {"regular_cost": 2}}, **CHIPS),
    "chips may be left behind": case(1000 + 100 * 10 - 150, sites={"A": {"waste_ratio": 2}}, machines={"C": CHIPPER | {"min_hours": 150, "regular_cost": 1}}, **CHIPS),
    # Plants
    "recovery": case(1000 - 400, "stock_balance", machines={"H": {"regular_cost": 1}}, plants=mill(recovery=0.25)),
    "unit cost": case(1000 - 300, plants=mill(unit_cost=3)),
    "opening stock": case(1000 - 60, machines={"H": {"regular_cost": 1}}, plants=mill(opening_stock=40)),
    "opening stock must fit": case(None, plants=mill(opening_stock=121, storage=20)),
    "stock is carried at a cost": case(60 * (10 - 1), plants=mill(storage=60, holding_cost=1), **ONLY_MAY_CUTS),
    "extra room": case(80 * (10 - 1) - 20 * 2, plants=mill(storage=60, holding_cost=1, extra_storage=20, extra_storage_cost=2), **ONLY_MAY_CUTS),
    "capacity covers all customers": case(70 * 10, "capacity", plants=mill(capacity=70, storage=50), **TWO_TOWNS),
    "extra capacity": case(90 * 10 - 20 * 2, "capacity", plants=mill(capacity=70, extra_capacity=20, extra_capacity_cost=2)),
    "extra capacity in whole steps": case(1000 - 2 * 20 * 2, plants=mill(capacity=70, extra_capacity=50, extra_capacity_step=20, extra_capacity_cost=2)),
    "no part of a step": case(90 * 10, plants=mill(capacity=70, extra_capacity=39, extra_capacity_step=20)),
    "a plant's share cuts the extra too": case(0.5 * 120 * 10 - 20, plants=mill(capacity=100, extra_capacity=20, extra_capacity_cost=1), availability=share("Mill", 0.5)),
    "energy": case(1000 - 20 * 5, "energy", **burns(20), suppliers={"S": {}}, supplier_tiers=tiers({1: 5})),
    # Lumber loses 1 a unit, but a unit's 0.02 t of by-product fuels 0.2 of MDF, worth 2.
    "by-product is a share of output": case(100 * -1 + 20 * 10, "byproduct", plants={"Mill": {"byproduct_ratio": 0.02, "unit_cost": 11}, "Board": {"product": "mdf", "energy_per_unit": 1}}, customers={"Shop": {"product": "mdf"}}, demand={"Shop": {"quantity": 100}}),
    # Suppliers
    "pellets are ordered": case(1000 - 20 * 5, "order_delivered", **burns(20), suppliers={"S": {}}, supplier_tiers=tiers({1: 5})),
    "a supplier's capacity and share": case(0.5 * (1000 - 20 * 5), **burns(20), suppliers={"S": {"capacity": 20}}, supplier_tiers=tiers({1: 5}), availability=share("S", 0.5)),
    "the whole order takes its tier's price": case(1000 - 20 * 4, **burns(20), suppliers={"S": {}}, supplier_tiers=tiers({1: 5, 15: 4, 25: 3})),
    "a dearer tier is not dodged": case(1000 - 20 * 6, "order_one_tier", **burns(20), suppliers={"S": {}}, supplier_tiers=tiers({1: 5, 10: 6})),
    "a threshold takes the cheaper price, above": case(1000 - 20 * 4, **burns(20), suppliers={"S": {}}, supplier_tiers=tiers({1: 5, 20: 4})),
    "a threshold takes the cheaper price, below": case(1000 - 20 * 5, **burns(20), suppliers={"S": {}}, supplier_tiers=tiers({1: 5, 20: 9})),
    "a capacity within a millionth of a threshold reaches it": case(1000 - 20 * 4, **burns(20), suppliers={"S": {"capacity": 19.9999995}}, supplier_tiers=tiers({1: 5, 20: 4})),
    "no order below the lowest threshold": case(0, "order_tier_start", **burns(20), machines={"H": {"regular_hours": 50}}, suppliers={"S": {}}, supplier_tiers=tiers({15: 5})),
    "a tier is chosen to be used": case(0, "order_tier_end", **burns(20), machines={"H": {"regular_hours": 50}}, suppliers={"S": {}}, supplier_tiers=tiers({15: 5})),
    "a threshold of 0 is 1": case(0, **burns(0.5), suppliers={"S": {}}, supplier_tiers=tiers({0: 5})),
    "a period's tiers replace all others": case(2000 - 20 * 2 - 20 * 7, **burns(20), periods=TWO, demand=demand(May=100, June=100), suppliers={"S": {}}, supplier_tiers=tiers({1: 5, 10: 2}) + tiers({1: 7}, period="June")),
    "no pellets are thrown away": case(1000 - 20 * 5, **burns(20), suppliers={"S": {}}, supplier_tiers=tiers({1: 5, 21: 1})),
    # Trucks and lanes
    "whole loads": case(1000 - 4 * 7, "payload", trucks={"lumber": {"payload": 30}}, lanes=[{"origin": "Mill", "destination": "Town", "cost": 7}]),
    "part loads": case(1000 - 2.5 * 8, settings={"whole_loads": False}, trucks={"lumber": {"payload": 40}}, lanes=[{"origin": "Mill", "destination": "Town", "cost": 8}]),
    "one fleet for all lanes": case(2 * 3 * 10 * 10, "fleet", trucks={"lumber": {"owned": 2, "loads_per_truck": 3}}, **TWO_TOWNS),
    "a truck is needed however many loads it makes": case(1000 - 5, **hire({1: 5}, loads_per_truck=1e12)),
    "most hired": case(60 * 10 - 6 * 5, "hired_trucks", **hire({1: 5}, most=6)),
    "fewest hired": case(1000 - 15 * 5, "hire_tier_start", **hire({15: 5})),
    "a hire tier is chosen to be used": case(1000 - 15 * 5, "hire_tier_end", **hire({15: 5})),
    "an idle truck reaches a tier": case(1000 - 12 * 4, **hire({1: 5, 12: 4})),
    "a hire tier ends one below the next": case(1000 - 10 * 6, **hire({1: 5, 10: 6})),
    "hires do not mix tiers": case(1000 - 10 * 6, "hire_one_tier", **hire({1: 5, 4: 6})),
    "no trucks, no lane": case(0, trucks=[{"cargo": "logs"}]),
    "a closed lane": case(0, lanes=[{"origin": "A", "destination": "Mill", "closed": True}]),
    "no coordinates, no lane": case(0, customers={"Town": {"lat": None, "lon": None}}),
    "a lane's km": case(1000 - 10 * 4 * 2, trucks={"logs": {"cost_per_km": 2}}, lanes=[{"origin": "A", "destination": "Mill", "km": 4}]),
    "a lane's own cost, even 0": case(1000, trucks={"logs": {"cost_per_km": 2}}, lanes=[{"origin": "A", "destination": "Mill", "km": 4, "cost": 0}]),
    "a degree is 111.19508 km": case(1000 - 10 * 111.19508 * 1.3 * 0.1, customers={"Town": {"lat": 1}}, trucks={"lumber": {"cost_per_km": 0.1}}),
    "pellet freight is per tonne": case(1000 - 20 * (5 + 4 * 0.5), **burns(20), suppliers={"S": {"cost_per_km": 0.5}}, supplier_tiers=tiers({1: 5}), lanes=[{"origin": "S", "destination": "Mill", "km": 4}]),
    # Demand and budgets
    "only what is shipped is sold": case(60 * 10, "demand", machines={"H": {"regular_hours": 60}}),
    "no row, no demand": case(0, demand=[]),
    "the CO₂ budget covers hours, output and loads": case(50 * 10, "co2_budget", machines={"H": {"co2_per_hour": 1}}, plants=mill(co2_per_unit=2), lanes=[{"origin": "Mill", "destination": "Town", "co2": 10}], budgets={"co2": 50 * (1 + 2 + 1)}),
    "a budget of 0 is a limit": case(0, machines={"H": {"co2_per_hour": 1}}, budgets={"co2": 0}),
    "lost demand is weighted": case(80 * (10 - 12), "lost_demand_budget", products={"lumber": {"shortage_penalty": 3}}, plants=mill(unit_cost=12), budgets={"lost_demand": 3 * 20}),
    "demand that nothing reaches is lost": case(None, trucks=[{"cargo": "logs"}], budgets={"lost_demand": 99}),
    "jobs count by unemployment": case(1000 - 30, "social_budget", sites=SOCIAL_SITES, machines={"H": {"jobs_per_hour": 1, "regular_hours": 100}}, budgets={"social": 0.4}),
    "a pinned scale": case(1000, settings={"jobs_scale": 12.5}, sites=SOCIAL_SITES, machines={"H": {"jobs_per_hour": 1, "regular_hours": 100}}, budgets={"social": 0.4}),
    "an order of 1 develops a region": case(1000 - 19 * 5 - 9, **burns(20), suppliers={"S": {}, "Poor": {"economic_value": 1}}, supplier_tiers=tiers({1: 5}) + tiers({1: 9}, "Poor"), budgets={"social": 0}),
    "tiny figures do not make it infeasible": case(0, settings={"pellet_energy": 16}, plants=mill(energy_per_unit=0.001, co2_per_unit=1), demand={"Town": {"quantity": 0.01}}, suppliers={"S": {}}, supplier_tiers=tiers({1: 5}), budgets={"co2": 0}),
    "a term with no scale is left out": case(1000, budgets={"social": 0}),
    "unlimited figures do no harm": case(1000 - 300 - 20 * 5 - 10 * 5, **burns(20, capacity=1e15, storage=1e15), **hire({1: 5}, most=10**12), sites={"A": {"volume": 1e15, "lease_cost": 300}}, suppliers={"S": {"capacity": 1e15}}, supplier_tiers=tiers({1: 5})),
}  # fmt: skip

CASES |= {
    "a load costs its loading": case(1000 - 10 * 4, trucks={"logs": {"cost_per_load": 4}}),
    "a lane's own cost holds the loading": case(1000 - 10, trucks={"logs": {"cost_per_load": 4}}, lanes=[{"origin": "A", "destination": "Mill", "cost": 1}]),
    "overhead and idle machines are paid for": case(1000 - 2 * (30 + 3 * 7), periods=TWO, settings={"overhead": 30}, machines={"H": {"owned": 3, "rentable": 5, "fixed_cost": 7}}),
    "closing stock has its value": case(1000 + 50 * 3, assortments=[{"id": "pine", "stock_value": 3}], yields=[{"site": "A", "assortment": "pine", "share": 1}], intakes=[{"plant": "Mill", "cargo": "pine"}], sites={"A": {"storage": 20}}, plants=mill(storage=30)),
    "opening stock is not free": case(1000 - 40 * 3, assortments=[{"id": "pine", "stock_value": 3}], intakes=[{"plant": "Mill", "cargo": "pine", "opening_stock": 40}, {"plant": "Mill", "cargo": "logs"}]),
}  # fmt: skip

KM = 111.19508 * 1.3  # by road, for a degree
CASES |= {
    "hours cost more far from home": case(1000 - 100 * 0.01 * KM, machines={"H": {"lat": 1, "lon": 0, "travel_cost": 0.01}}),
    "a move's hours need no travel": case(1000 - 100 * 0.01 * KM, machines=moving(lat=1, lon=0, travel_cost=0.01, move_hours=9)),
    "a machine stays near home": case(1000 - 30, machines={"H": {"lat": 1, "lon": 0, "max_km": KM - 1}}, sites={"B": {"lat": 0.5, "lease_cost": 30}}),
}  # fmt: skip

CASES |= {
    "a deadline's site is cut in time": case(1000 - 50 - 60, "deadline", periods=TWO, demand=demand(June=100), sites={"B": {"volume": 60, "cut_by": "May", "lease_cost": 50}}, plants=mill(storage=99, holding_cost=1)),
    "a deadline may be out of reach": case(None, sites={"A": {"cut_by": "May"}}),
    "an empty site with a deadline is leased": case(1000 - 50, sites={"B": {"volume": 0, "cut_by": "May", "lease_cost": 50}}),
    "a frozen period keeps to its placements": case(400 + 1000, periods=TWO, demand=demand(May=100, June=100), settings={"frozen_through": "May"}, sites={"B": {"volume": 40}}, machines=moving(), placements=placed()),
}  # fmt: skip

BOTH_MONTHS = {"periods": TWO, "demand": demand(May=100, June=100)}
CASES |= {
    "an allowable cut": case(1300, "total_most", **BOTH_MONTHS, quotas=quota("cut", most=130)),
    "an even cut": case(2 * 600, "period_most", **BOTH_MONTHS, quotas=quota("cut", most=60, each_period=True)),
    "a quota holds from its first period": case(1000 + 600, **BOTH_MONTHS, quotas=quota("cut", most=60, first="June")),
    "a quota on a group": case(1000 - 30 * 2, sites={"A": {"group": "G"}, "B": {"cut_cost": 2}}, machines=moving(), quotas=quota("cut", place="G", most=70)),
    "a quota on an assortment": case(30 * 10 + 20 * 5, **SORTS, quotas=quota("cut", cargo="pulpwood", most=20)),
    "a yearly contract": case(150 * (10 - 12), "total_least", **BOTH_MONTHS, plants=mill(unit_cost=12), quotas=quota("delivered", place="Town", cargo="lumber", least=150)),
    "a safety stock": case(2000 - 2 * 40, "period_least", **BOTH_MONTHS, plants=mill(storage=99, holding_cost=1), quotas=quota("stock", place="Mill", least=40)),
    "a penalty buys room above": case(1000 - 40 * 3, quotas=quota("cut", most=60, penalty=3)),
    "a penalty buys room below": case(1000 - 25 * 3, plants=mill(storage=15), quotas=quota("stock", least=40, penalty=3)),
    "a quota may be out of reach": case(None, quotas=quota("delivered", place="Town", cargo="chips", least=1)),
}  # fmt: skip

ROADS = [{"id": "Spur", "cost": 30, "joins": "Main"}, {"id": "Main", "cost": 200}]
STOCKED = {"yields": [{"site": "A", "assortment": "logs", "share": 1, "opening_stock": 100}], "roads": ROADS}
CASES |= {
    "a site needs its road": case(1000 - 200, "site_road", roads=ROADS, sites={"A": {"road": "Main"}}),
    "a road needs the one it joins": case(1000 - 230, "joined_road", roads=ROADS, sites={"A": {"road": "Spur"}}),
    "sites share a road": case(1000 - 230, roads=ROADS, machines=moving(), sites={"A": {"road": "Spur", "volume": 50}, "B": {"road": "Main", "volume": 50}}),
    "a lease alone needs no road": case(1000, roads=ROADS, sites={"B": {"road": "Spur", "lease": "always"}}),
    "a leased site needs its road to be worked": case(1000 - 230, roads=ROADS, sites={"A": {"road": "Spur", "lease": "always"}}),
    "stock needs a road to leave": case(1000 - 230, "stock_road", **STOCKED, sites={"A": {"road": "Spur", "lease": "always", "volume": 0, "storage": 100}}),
    "a closed road closes all behind it": case(0, roads=ROADS, sites={"A": {"road": "Spur"}}, availability=[{"item": "Main", "period": "May", "road_closed": True}]),
}  # fmt: skip


def via(*terminals, **fields):
    """Logs reach the mill only through these terminals in turn, which are off the map."""
    ends = pairwise(("A", *terminals, "Mill"))
    lanes = [
        {"origin": "A", "destination": "Mill", "closed": True},
        *({"origin": a, "destination": b} for a, b in ends),
    ]
    return {"terminals": [{"id": name, **fields} for name in terminals], "lanes": lanes}


CASES |= {
    "a terminal charges for handling": case(1000 - 2 * 100 * 3, **via("T", "U", handling_cost=3)),
    "each leg is a load of its own": case(1000 - 2 * 10 * 4, **via("T"), trucks={"logs": {"cost_per_load": 4}}),
    "a terminal keeps wood": case(700 - 70 * 2, **ONLY_MAY_CUTS, **via("T", storage=70, holding_cost=2)),
    "a terminal's capacity is for all it receives": case(300, "terminal_capacity", **SAWS | {"intakes": [{"plant": "Mill", "cargo": name} for name in ("sawlog", "pulpwood")]}, **via("T", capacity=60), availability=share("T", 0.5)),
    "nothing leaves a shut terminal": case(0, **via("T", storage=50), intakes=[{"plant": "T", "cargo": "logs", "opening_stock": 50}], availability=share("T", 0)),
    "a terminal takes only its intakes": case(0, **via("T") | {"lanes": via("T")["lanes"][:2]}, intakes=[{"plant": "T", "cargo": "chips"}]),
}  # fmt: skip


def by_train(**fields):
    return via("T") | {
        "lanes": [*via("T")["lanes"][:2], {"origin": "T", "destination": "Mill", "payload": 30, **fields}]
    }


CASES |= {
    "departures are whole": case(1000 - 4 * 20, "train_payload", **by_train(cost=20), settings={"whole_loads": False}),
    "a train is not worth a small load": case(900 - 3 * 150, **by_train(cost=150)),
    "departures have a limit": case(600, **by_train(cost=0, max_loads=2)),
    "cargoes share a train": case(1000 - 20, **SAWS | {"intakes": [{"plant": "Mill", "cargo": name} for name in ("sawlog", "pulpwood")]}, **by_train(cost=20, payload=100)),
    "a train emits by the departure": case(600, **by_train(cost=0, co2=5), budgets={"co2": 14}),
}  # fmt: skip

CASES |= {
    "a place that is always open is paid for": case(1000 - 2 * 600, periods=TWO, plants=mill(fixed_cost=600)),
    "a place opens if it pays": case(1000 - 2 * 400, "open_to_receive", periods=TWO, plants=mill(fixed_cost=400, open="auto")),
    "a place stays closed if it does not": case(0, periods=TWO, **via("T", fixed_cost=600, open="auto")),
    "a place that never opens costs nothing": case(0, plants=mill(fixed_cost=1, open="never")),
    "a closed place keeps nothing": case(1000 - 30 * 2, terminals=[{"id": "T", "lat": 0, "lon": 0, "storage": 99, "open": "auto", "fixed_cost": 70}], quotas=quota("stock", least=30, penalty=2)),
}  # fmt: skip

GRADES = [{"id": "sawlog", "downgrade": "pulpwood"}, {"id": "pulpwood", "downgrade": "fuel"}, {"id": "fuel"}]
CASES |= {
    "sawlogs may go as pulpwood": case(30 * 10 + 100 * 5, **SORTS | {"assortments": GRADES, "demand": {"Town": {"quantity": 30}, "Pulp": {"quantity": 100}}}),
    "a downgrade has its own": case(1000, **yields(1, 0), assortments=GRADES, intakes=[{"plant": "Mill", "cargo": "fuel"}]),
    "nothing is upgraded": case(0, **yields(0, 1), assortments=GRADES, intakes=[{"plant": "Mill", "cargo": "sawlog"}]),
}  # fmt: skip


def crew(hours=50, move_cost=10, **fields):
    """One go, by a crew that cuts as many m³ in a period as it has `hours`."""
    return {"settings": {"one_go": True}, "machines": moving(regular_hours=hours, move_cost=move_cost, **fields)}


def stands(*volumes, **fields):
    return {name: {"volume": volume, **fields} for name, volume in zip("ABC", volumes, strict=False)}


THREE = {"periods": ["May", "June", "July"], "demand": demand(May=100, June=100, July=100)}
CASES |= {
    "a crew carries on without a move": case(450 + 500 - 10, **BOTH_MONTHS, **crew(move_hours=5)),
    "it carries on only where it was": case(500 - 10, "carried_from", periods=TWO, demand=demand(June=100), **crew(), sites={"A": {"in_parts": True, "storage": 1, "holding_cost": 99}}),
    "only a visit carries on": case(500 - 10, "carried_visit", **crew(start_site="B"), sites={"B": {"lease_cost": 99, "in_parts": True}}),
    "it carries on at one site": case(1000 + 400 - 3 * 10, "one_carry", periods=TWO, demand=demand(May=100, June=40), **crew(100), sites=stands(70, 70, in_parts=True), quotas=[{"id": name, "measure": "cut", "place": name, "each_period": True, "least": 20} for name in "AB"]),
    "a holiday does not break a stand": case(1000 - 10, **THREE, **crew(), availability=share("H", 0, "June")),
    "its first site needs no move": case(500, **crew(start_site="A", move_hours=5)),
    "a stand is entered once": case(500 - 10, "one_entry", **THREE, **crew(), sites=stands(100), availability=share("A", 0, "June")),
    "a stand is finished": case(0, "whole_stand", periods=TWO, **crew(), sites=stands(60)),
    "a stand out of reach is not begun": case(0, periods=TWO, **crew(), sites=stands(1e12)),
    "a stand in parts need not be": case(500 - 10, periods=TWO, **crew(), sites=stands(60, in_parts=True)),
    "a crew ends at one stand": case(300 - 10, "one_end", **crew(100), sites=stands(90, 90), quotas=[{"id": name, "measure": "cut", "place": name, "most": 30} for name in "AB"]),
    "a crew ends where it works": case(0, "ending_visit", periods=TWO, **crew(), sites={"A": {"volume": 60, "storage": 1, "holding_cost": 999}}),
    "a crew that stays visits no other site": case(1200 - 10, "no_other_visit", **THREE, **crew(), sites=stands(120, 20), availability=[*share("B", 0), *share("B", 0, "July")]),
}  # fmt: skip
CASES["staying is both first and last"] = CASES["a crew that stays visits no other site"]._replace(constraint="staying")


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
@pytest.mark.parametrize("name", CASES)
def test_rule(name, method):
    expected, _, changes = CASES[name]
    plan = best(tiny(**changes), method)
    assert plan.status == ("infeasible" if expected is None else "optimal")
    if expected is not None:
        assert (plan.objectives.score, plan.bound) == approx((expected, expected), abs=1e-4)


@pytest.mark.parametrize("name", [name for name in CASES if CASES[name].constraint])
def test_the_score_rises_without_the_constraint(name):
    expected, constraint, changes = CASES[name]
    model = build(tiny(**changes))
    for name in {constraint, *IMPLIED} & set(model.pyomo.component_map()):
        model.pyomo.component(name).deactivate()
    assert highs.solve_mip(compile_model(model).matrix, mip_rel_gap=0).bound > expected + 0.5


def test_every_constraint_has_a_case():
    built = {name for c in CASES.values() for name, _ in compile_model(build(tiny(**c.changes))).rules}
    assert built - IMPLIED == {c.constraint for c in CASES.values()} - {None}


def test_the_relaxation_pays_for_the_last_part_load():
    scenario = tiny(trucks={"lumber": {"payload": 30}}, lanes=[{"origin": "Mill", "destination": "Town", "cost": 7}])
    assert highs.Relaxation(compile_model(build(scenario)).matrix).solve() == approx(1000 - 4 * 7)


def test_units_are_named_owned_first_and_stay_on_their_site():
    plan = best(
        tiny(
            periods=TWO,
            demand=demand(May=50, June=100),
            sites={"A": {"volume": 50}, "B": {"volume": 100}},
            machines={"H": {"regular_hours": 50, "rentable": 1, "rent": 1}},
            availability=share("A", 0),
        )
    )
    assert [(a.unit, a.rented, a.period, a.site) for a in plan.assignments] == [
        (1, False, "May", "B"),
        (1, False, "June", "B"),
        (2, True, "June", "A"),
    ]


def test_visits_are_laid_end_to_end_over_the_fewest_units():
    sites = {"A": {"volume": 20}, "B": {"volume": 50, "lat": 0.2}, "C": {"volume": 18, "lat": 0.1}}
    crew = moving(owned=2, rentable=1, rent=99, regular_hours=45, overtime_hours=9, overtime_cost=1, move_hours=4)
    plan = best(tiny(sites=sites, machines=crew))
    assert [(s.unit, s.order, s.site) for s in plan.schedule] == [(1, 1, "A"), (1, 2, "C"), (1, 3, "B"), (2, 1, "B")]
    hours = [(a.regular_hours, a.overtime_hours, a.move_hours) for a in plan.assignments]
    assert hours == [approx(row, abs=1e-6) for row in ((24, 0, 4), (21, 1, 4), (0, 4, 4), (45, 5, 0))]
    assert [s.volume for s in plan.schedule] == approx([20, 18, 0, 50], abs=1e-6)


def test_placements_that_leave_no_plan_are_named():
    plan = best(tiny(sites={"B": {}}, placements=[*placed(), *placed(site="A")]))
    assert (plan.status, "H on B in May; H on A in May" in plan.message) == ("infeasible", True)


def test_free_things_are_not_taken_without_need():
    plan = best(tiny(**hire({1: 0}), sites={"B": {"volume": 0}}, plants=mill(extra_capacity=50, extra_storage=50)))
    assert plan.leases == ("A",)
    assert [flow.loads for flow in plan.flows] == [10, 10]
    assert sum(fleet.hired for fleet in plan.trucks) == 10
    assert (plan.production[0].extra_capacity, plan.production[0].extra_room) == (0, 0)


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
def test_standing_costs_change_neither_the_plan_nor_its_gap(method):
    scenario = load(STARTER)
    plain = solve(scenario, Options(gap=0.05, method=method))
    overhead = plain.objectives.score / len(scenario.periods)
    burdened = solve(set_values(scenario, {"settings.overhead": overhead}), Options(gap=0.05, method=method))
    assert (burdened.status, burdened.objectives.score) == ("optimal", approx(0, abs=1e-4))
    assert burdened.gap == approx(burdened.bound / plain.objectives.score)


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
@pytest.mark.parametrize("whole_loads", [True, False])
@pytest.mark.parametrize(("taken", "downgraded"), [(("sawlog", "pulpwood", "fuel"), []), (("pulpwood", "fuel"), [60])])
def test_no_more_is_downgraded_than_must_be(taken, downgraded, whole_loads, method):
    intakes = [{"plant": "Mill", "cargo": name} for name in reversed(taken)]
    scenario = tiny(
        **yields(0.6, 0.4),
        assortments=GRADES,
        intakes=intakes,
        sites={"A": {"volume": 100}},
        settings={"whole_loads": whole_loads},
    )
    assert [row.quantity for row in best(scenario, method).downgrades] == approx(downgraded)


def test_a_crew_takes_its_stands_in_a_short_order_and_ends_on_the_unfinished_one():
    degrees = {"A": 0.3, "B": 0.1, "C": 0.2, "D": 0.0, "E": 0.15}
    sites = {
        name: {"volume": 500 if name == "E" else 20, "lat": lat, "cut_cost": int(name == "E")}
        for name, lat in degrees.items()
    }
    plan = best(tiny(sites=sites, **crew(100, 1, start_site="D")))
    assert [(s.site, s.carries_on) for s in plan.schedule] == [
        ("D", True),
        ("B", False),
        ("C", False),
        ("A", False),
        ("E", False),
    ]
    assert [s.move_km for s in plan.schedule] == approx([0, 0.1 * KM, 0.1 * KM, 0.1 * KM, 0.15 * KM])
