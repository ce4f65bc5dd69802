"""Chains that the report's views and exports are tried on."""

from functools import cache

from engine.scenario import from_data, load
from engine.solve import Options, solve
from tests.generator import random_company
from tests.support import OPERATIONS, tiny

CORNERS = ("chain-04", "chain-09", "rule-closed-road-discard")  # own products and units, discards, no plants


def hostile(wood, other_wood, product, unit, buyer):
    """Mill makes 100 of the product from half of the cut and some bought wood, 20 short of the buyer's contract."""
    return tiny(
        assortments=[{"id": wood}, {"id": other_wood}],
        products=[{"id": product, "unit": unit}, {"id": other_wood}],
        sites={"A": {"volume": 160}},
        yields=[{"site": "A", "assortment": name, "share": 0.5} for name in (wood, other_wood)],
        machines={"H": {"moves": True, "move_hours": 1}},
        plants={"Mill": {"product": product, "capacity": 100}},
        intakes=[{"plant": "Mill", "cargo": wood}],
        customers=[{"id": buyer, "product": product}, {"id": "Yard", "product": other_wood}],
        demand=[
            {"customer": buyer, "quantity": 120, "committed": 120, "penalty": 1},
            {"customer": "Yard", "quantity": 80},
        ],
        suppliers={"Owners": {"cargo": wood}},
        supplier_tiers=[{"supplier": "Owners", "min_quantity": 1, "price": 1}],
        trucks=[{"cargo": "logs"}, {"cargo": product, "haulier": True, "owned": 0}],
    )


COMPANIES = ("operations-17", "rule-terminal-to-terminal", 2, 7, 12)  # with trains, downgrades and stock values


@cache
def company_plan(name):
    """Of a case by its name, or a random company by its seed."""
    scenario = from_data(random_company(name)) if isinstance(name, int) else load(OPERATIONS / f"{name}.yaml")
    return solve(scenario, Options(gap=0.2, method="direct"))
