"""The pages. Each is `pages/NAME.py`, and answers at `/NAME`."""

from pathlib import Path

from engine.scenario import Problem
from engine.scenario.sheets import sheet_of

DATA = {
    "sites": ("Sites", ("sites", "assortments", "yields", "roads")),
    "machines": ("Machines", ("machines", "site_rates", "placements")),
    "suppliers": ("Suppliers", ("suppliers", "supplier_tiers")),
    "trucks": ("Trucks", ("trucks", "truck_tiers")),
    "plants": ("Plants and terminals", ("plants", "terminals", "intakes")),
    "products": ("Products", ("products",)),
    "customers": ("Customers and demand", ("customers", "demand")),
    "lanes": ("Lanes", ("lanes",)),
    "availability": ("Availability", ("availability",)),
    "quotas": ("Quotas", ("quotas",)),
    "periods": ("Periods", ("periods",)),
    "settings": ("Name and settings", ("scenario", "settings", "budgets")),
}
SECTIONS = {
    "": {"plan": "Plan", "why": "Why", "present": "Present", "year": "Year", "roll": "Roll forward"},
    "Data": {name: title for name, (title, _) in DATA.items()},
    "What-ifs": {"what_if": "Ask a what-if", "own_plan": "My own plan", "compare": "Compare runs"},
    "Analysis": {"trade_offs": "Trade-offs", "sensitivity": "Sensitivity", "caution": "Caution"},
    "Workspace": {
        "scenarios": "Scenarios",
        "files": "Import and export",
        "history": "History",
        "slide_template": "Slide template",
    },
}


def path(page: str) -> Path:
    return Path(__file__).parents[1] / f"{page}.py"


def page_of(problem: Problem) -> str:
    return next(page for page, (_, sheets) in DATA.items() if sheet_of(problem) in sheets)
