"""What each place gives and takes. Other modules ask here, and name no product."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from engine.scenario.links import onward

LOGS, RESIDUE, CHIPS, BYPRODUCT, PELLETS = "logs", "residue", "chips", "byproduct", "pellets"
LUMBER, MDF, ETHANOL = STANDARD_PRODUCTS = ("lumber", "mdf", "ethanol")
WOOD = (LOGS, RESIDUE, CHIPS)
FUELS = (BYPRODUCT, PELLETS)
TRUCKED = (LOGS, RESIDUE, BYPRODUCT, *STANDARD_PRODUCTS, CHIPS)
BUILT_IN = (*TRUCKED, PELLETS)
PLANT_KINDS = {"sawmills": LUMBER, "mdf_plants": MDF, "ethanol_plants": ETHANOL}  # with what each kind makes

PLACES = ("sites", "plants", "customers", "suppliers", "terminals")

Tables = Mapping[str, Iterable[Mapping[str, Any]]]


class Cargoes:
    """Made from plain rows, so that a draft with errors can be asked too. Each row must have its required names."""

    def __init__(self, tables: Tables) -> None:
        self.gives: dict[str, tuple[str, ...]] = {}
        self.takes: dict[str, tuple[str, ...]] = {}
        self.assortments = (LOGS, *(row["id"] for row in tables["assortments"]))
        self.wood = {*self.assortments, RESIDUE, CHIPS}
        yields = _listed(tables["yields"], "site", "assortment")
        self.downgrades = {row["id"]: row["downgrade"] for row in tables["assortments"] if row.get("downgrade")}
        self.grades = {name: onward(name, self.downgrades) for name in self.assortments}  # itself and those below
        self.yielded: dict[str, tuple[str, ...]] = {}
        for site in (row["id"] for row in tables["sites"]):
            own = yields.get(site, (LOGS,))
            lower = (grade for name in own for grade in self.grades.get(name, ()))
            self.yielded[site] = tuple(dict.fromkeys((*own, *lower)))
        self.intakes: dict[str, tuple[str, ...]] = {}
        self.sawmills: set[str] = set()
        self.plant_kinds: dict[str, str] = {}
        for site, assortments in self.yielded.items():
            self.gives[site] = (*assortments, RESIDUE, CHIPS)
        intakes = _listed(tables["intakes"], "plant", "cargo")
        for plant in tables["plants"]:
            name, product = plant["id"], plant["product"]
            is_sawmill = product == LUMBER or (product not in STANDARD_PRODUCTS and plant.get("byproduct_ratio", 0) > 0)
            self.intakes[name] = intakes.get(name, (RESIDUE if product == ETHANOL else LOGS,))
            self.gives[name] = (product, BYPRODUCT) if is_sawmill else (product,)
            self.takes[name] = (*self.intakes[name], *((PELLETS,) if is_sawmill else FUELS))
            kinds = (kind for kind, made in PLANT_KINDS.items() if made == (LUMBER if is_sawmill else product))
            self.plant_kinds[name] = next(kinds, "other_plants")
            if is_sawmill:
                self.sawmills.add(name)
        self.terminals = {row["id"] for row in tables["terminals"]}
        for name in (row["id"] for row in tables["terminals"]):
            self.gives[name] = self.takes[name] = intakes.get(name, (*self.assortments, RESIDUE, CHIPS))
        for customer in tables["customers"]:
            self.takes[customer["id"]] = (customer["product"],)
        for row in tables["demand"]:
            if (product := row.get("product")) and product not in self.takes.get(row["customer"], (product,)):
                self.takes[row["customer"]] += (product,)
        for supplier in tables["suppliers"]:
            self.gives[supplier["id"]] = (supplier.get("cargo", PELLETS),)
        self._suppliers = {supplier["id"] for supplier in tables["suppliers"]}

    def is_made(self, cargo: str) -> bool:
        """Whether a product comes from plants, unlike wood and fuel."""
        return cargo not in self.wood and cargo not in FUELS

    def between(self, origin: str, destination: str) -> list[str]:
        """What can move from one place to another."""
        if origin in self._suppliers and destination not in self.intakes:
            return []
        return [cargo for cargo in self.gives.get(origin, ()) if cargo in self.takes.get(destination, ())]

    def is_legal(self, origin: str, destination: str) -> bool:
        """Whether a lane may be listed. One from a site may lead to any taker of wood, whatever the site yields."""
        takes_wood = not self.wood.isdisjoint(self.takes.get(destination, ()))
        return takes_wood if origin in self.yielded else bool(self.between(origin, destination))

    def markets(self) -> Iterator[tuple[str, list[str], list[str]]]:
        """A cargo, and two groups of places between all of which it can move without a row in lanes."""
        givers: dict[tuple[str, bool, bool], list[str]] = defaultdict(list)
        takers = defaultdict(list)
        for place, cargoes in self.gives.items():
            for cargo in cargoes:
                givers[cargo, place in self._suppliers, place in self.terminals].append(place)
        for place, cargoes in self.takes.items():
            for cargo in cargoes:
                takers[cargo].append(place)
        for (cargo, is_bought, is_passed_on), origins in givers.items():
            places = [place for place in takers[cargo] if not is_bought or place in self.intakes]
            yield cargo, origins, [place for place in places if not is_passed_on or place not in self.terminals]

    def served_by(self, *cargoes: str) -> tuple[str, ...]:
        """What can be sold thanks to some cargoes: they themselves, and the products of the plants that take them."""
        takers = (plant for plant in self.intakes if not set(cargoes).isdisjoint(self.takes[plant]))
        return (*cargoes, *(self.gives[plant][0] for plant in takers))

    def truck_for(self, origin: str, cargo: str) -> str | None:
        """The row of `trucks` that carries a cargo. A supplier delivers, and needs none."""
        return None if origin in self._suppliers else self.fleet_of(cargo)

    def fleet_of(self, cargo: str) -> str:
        """Every assortment goes by the trucks for logs."""
        return LOGS if cargo in self.wood and cargo not in WOOD else cargo


def _listed(rows: Iterable[Mapping[str, Any]], owner: str, cargo: str) -> dict[str, tuple[str, ...]]:
    found = defaultdict(list)
    for row in rows:
        found[row[owner]].append(row[cargo])
    return {name: tuple(cargoes) for name, cargoes in found.items()}
