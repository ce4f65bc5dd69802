"""Scenario format 1. Each field's label, unit, default, range and help stand here and nowhere else."""

import hashlib
from typing import Annotated, Any, ClassVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field

from engine.scenario.cargoes import BUILT_IN as ALL_BUILT_IN
from engine.scenario.cargoes import LOGS, PELLETS, TRUCKED, WOOD
from engine.scenario.shapes import Shapes
from engine.scenario.values import (
    Amount,
    Cargo,
    Count,
    Day,
    Divisor,
    Fuzzy,
    LeaseRule,
    MachineKind,
    Measure,
    Name,
    Number,
    OpenRule,
    PeriodLength,
    Share,
)

FORMAT = 1


def about(
    label: str,
    unit: str,
    help: str,
    default: Any = ...,
    *,
    blank: str = "",
    advanced: bool = False,
    usual: tuple[float, float] | None = None,
    **rules: Any,
) -> Any:
    """Declare a field. In a unit, "money" stands for the currency. `blank` says what no value means.

    A simple company has no use for an `advanced` field, which stays folded away until it is used. A value
    other than 0 that lies outside `usual` gets a warning, because it is more likely in another unit than true.
    """
    extra: dict[str, Any] = {"unit": unit, "blank": blank, "advanced": advanced, "usual": usual}
    return Field(default, title=label, description=help, json_schema_extra=extra, **rules)


Latitude = Annotated[
    Annotated[Number, Field(ge=-90, le=90)] | None,
    about("Latitude", "°", "North is positive. Give it with the longitude.", blank="not on the map"),
]
Longitude = Annotated[
    Annotated[Number, Field(ge=-180, le=180)] | None,
    about("Longitude", "°", "East is positive. Give it with the latitude.", blank="not on the map"),
]
HomeLatitude = Annotated[
    Annotated[Number, Field(ge=-90, le=90)] | None,
    about("Home latitude", "°", "Where its crew starts each day. North is positive.", blank="no home", advanced=True),
]
HomeLongitude = Annotated[
    Annotated[Number, Field(ge=-180, le=180)] | None,
    about("Home longitude", "°", "East is positive. Give it with the latitude.", blank="no home", advanced=True),
]
Id = Annotated[Name, about("Name", "", "Unique across all places, machines, roads and groups.")]
FixedCost = Annotated[Amount, about("Fixed cost", "money per period", "Paid while it is open.", advanced=True)]
Open = Annotated[
    OpenRule, about("Open", "", "For all periods or for none. With auto, the plan chooses.", advanced=True)
]
EconomicValue = Annotated[Amount, about("Economic value", "points", "What activity here is worth to the region.")]
Development = Annotated[
    Share, about("Development", "share", "How developed the region is. Less developed regions count for more.")
]


class Record(BaseModel):
    """A row of a table, or a group of single values."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", str_strip_whitespace=True, coerce_numbers_to_str=True, defer_build=True
    )

    KEY: ClassVar[tuple[str, ...]] = ("id",)
    """The fields that tell one row from another."""

    REFERS: ClassVar[dict[str, tuple[str, ...]]] = {}
    """For each field that names something else, the tables in which it may be found."""

    BUILT_IN: ClassVar[dict[str, tuple[str, ...]]] = {}
    """For such a field, the names that need no row in those tables."""

    SCOPE: ClassVar[tuple[str, ...]] = ()
    """Such fields that narrow what a row applies to. The row is deleted with what they name, instead of widened."""

    COINED: ClassVar[dict[str, tuple[str, str]]] = {}
    """For such a field, another table's field whose values it may name too."""

    ADVANCED: ClassVar[bool] = False
    """Whether the whole table stays folded away until it is used."""


class Settings(Record):
    """How cautious the plan is, and constants that hold everywhere."""

    KEY = ()
    REFERS = {"frozen_through": ("periods",)}
    alpha: Number = about(
        "Confidence (α)", "", "How sure to be that the plan covers demand and that machines deliver. "
        "Higher plans for more demand and slower machines.", 0.8, ge=0.5, le=1,
    )  # fmt: skip
    lambda_: Number = about(
        "Optimism (λ)", "", "How much weight the good outcomes get: 0 counts only low prices and demand, "
        "and 0.5 weighs low and high alike.", 0.3, ge=0, le=0.5, alias="lambda",
    )  # fmt: skip
    gamma: Share = about("Worst-case weight (γ)", "", "0 maximises expected profit, and 1 worst-case profit.", 0.0)
    delta: Amount = about(
        "Price on uncovered demand (δ)", "money per weighted m³",
        "Charged on demand that could arise beyond the target. It lowers the score, not the profit.", 0.0,
    )  # fmt: skip
    whole_loads: bool = about("Whole loads", "", "Count a part load as a whole one.", True)
    road_factor: Amount = about(
        "Road factor", "km per km", "Road distance over straight-line distance.", 1.3, usual=(1, 4)
    )
    byproduct_energy: Amount = about(
        "By-product energy", "GJ/t", "Heat from a tonne of sawmill by-product.", 10.0, usual=(1, 40)
    )
    pellet_energy: Amount = about("Pellet energy", "GJ/t", "Heat from a tonne of pellets.", 17.0, usual=(1, 40))
    jobs_scale: Divisor | None = about(
        "Jobs scale", "points", "The jobs that count as no shortfall.", None, blank="computed"
    )
    development_scale: Divisor | None = about(
        "Development scale", "points", "The development that counts as no shortfall.", None, blank="computed"
    )
    discard_cost: Amount | None = about(
        "Discard cost", "money/m³", "For cut wood that is left behind. 0 allows that at no cost.", None,
        blank="nothing is discarded", advanced=True,
    )  # fmt: skip
    overhead: Amount = about(
        "Overhead", "money per period", "Paid in every period, whatever the plan does.", 0.0, advanced=True
    )
    frozen_through: Name | None = about(
        "Frozen through", "", "Up to and including this period, machines work only where they have placements.", None,
        blank="no period is frozen", advanced=True,
    )  # fmt: skip
    one_go: bool = about(
        "One go", "", "A crew finishes a stand before it starts the next, and carries on there from one period to the "
        "next. Each row of harvesters must be one machine that moves.", False, advanced=True,
    )  # fmt: skip
    first_day: Day | None = about(
        "First day", "", "When the first period starts, such as 2027-05-01. With a period length, it gives every "
        "period and visit its dates. It changes no decision.", None, blank="no dates", advanced=True,
    )  # fmt: skip
    period_length: PeriodLength | None = about(
        "Period length", "", "A day, week, fortnight, month, quarter or year. Give it with the first day.", None,
        blank="no dates", advanced=True,
    )  # fmt: skip


class Budgets(Record):
    """Limits (ε) on the objectives other than profit. 0 is a limit."""

    KEY = ()
    co2: Amount | None = about(
        "CO₂ budget (ε₂)", "kg CO₂", "The most that machines, plants and transport may emit in all.", None,
        blank="no limit",
    )  # fmt: skip
    social: Amount | None = about(
        "Social shortfall budget (ε₃)", "points",
        "How far jobs and regional development may fall short of their ceilings, from 0 (not at all) to 2.", None,
        blank="no limit",
    )  # fmt: skip
    lost_demand: Amount | None = about(
        "Lost demand budget (ε₄)", "weighted m³",
        "The most demand that may go unserved, with each m³ weighted by its product's shortage penalty.", None,
        blank="no limit",
    )  # fmt: skip


class Product(Record):
    """What the company sells: products that its plants make, and wood or by-product as it is."""

    id: Cargo = about(
        "Product", "", "lumber, mdf, ethanol or a name of your own, made in plants. Or what is sold as it is: an "
        "assortment, logs, residue, chips or byproduct.",
    )  # fmt: skip
    price: Fuzzy = about("Price", "money/m³", "What a customer pays.")
    salvage: Share = about("Salvage", "share", "The part of the price that a unit beyond actual demand fetches.", 0.0)
    shortage_penalty: Amount = about("Shortage penalty", "weight", "What one lost m³ counts for in lost demand.", 1.0)
    unit: Name = about("Unit", "", "The label on its quantities. Nothing is converted.", "m³", advanced=True)


class Site(Record):
    """Harvest sites on offer."""

    REFERS = {"cut_by": ("periods",), "road": ("roads",)}
    id: Id
    lat: Latitude = None
    lon: Longitude = None
    volume: Amount = about("Volume", "m³", "The most that may be cut over all periods.")
    lease_cost: Amount = about("Lease cost", "money", "Paid once, for all periods.", 0.0)
    residue_ratio: Amount = about("Residue ratio", "m³ per m³ cut", "Residue that can be shipped.", 0.0, usual=(0, 1))
    waste_ratio: Amount = about("Waste ratio", "m³ per m³ cut", "Waste that can be chipped.", 0.0, usual=(0, 1))
    unemployment: Share = about("Unemployment", "share", "The local rate. Jobs count for more where it is high.", 0.0)
    economic_value: EconomicValue = 0.0
    development: Development = 0.0
    lease: LeaseRule = about("Lease", "", "Let the plan choose, or fix the choice.", "auto")
    cut_cost: Amount = about("Stumpage", "money/m³", "Paid for each m³ cut.", 0.0, advanced=True)
    storage: Amount = about("Roadside storage", "m³", "Room for cut wood between periods.", 0.0, advanced=True)
    holding_cost: Amount = about(
        "Holding cost", "money/m³ per period", "Charged on closing roadside stock.", 0.0, advanced=True
    )
    cut_by: Name | None = about(
        "Cut by", "", "The site is leased, and all of its volume is cut by the end of this period.", None,
        blank="no deadline", advanced=True,
    )  # fmt: skip
    group: Name | None = about(
        "Group", "", "A name for several sites, such as a district, that a quota can use.", None, blank="none",
        advanced=True,
    )  # fmt: skip
    area: Amount = about("Area", "ha", "For display and imports only.", 0.0, advanced=True)
    road: Name | None = about(
        "Road", "", "The forest road that it lies on. That must be built before the site is worked.", None,
        blank="the public network", advanced=True,
    )  # fmt: skip
    in_parts: bool = about(
        "In parts", "", "Under one go, crews may still leave it unfinished, and come back.", False, advanced=True
    )

    @property
    def must_be_leased(self) -> bool:
        return self.lease == "always" or self.cut_by is not None


class Road(Record):
    """Forest roads. Each is built once, for all the sites behind it, or not at all."""

    REFERS, ADVANCED = {"joins": ("roads",)}, True
    id: Id
    cost: Amount = about("Cost", "money", "Paid once if it is built. 0 for a road that exists.", 0.0)
    joins: Name | None = about(
        "Joins", "", "The road that it leads to, which it needs too.", None, blank="the public network"
    )


class Assortment(Record):
    """Kinds of log, by species and grade. A site that lists no yields gives plain logs."""

    REFERS, ADVANCED = {"downgrade": ("assortments",)}, True
    id: Cargo = about("Assortment", "", "Its name, such as pine sawlog.")
    stock_value: Amount = about(
        "Stock value", "money/m³", "What a m³ in stock is worth. Closing stock adds that to the profit, and opening "
        "stock takes it away.", 0.0, advanced=True,
    )  # fmt: skip
    downgrade: Cargo | None = about(
        "Downgrade", "", "Another assortment that it may be sold or used as, from the roadside.", None, blank="none",
        advanced=True,
    )  # fmt: skip


class Yield(Record):
    """How each site's cut divides among assortments."""

    KEY, ADVANCED = ("site", "assortment"), True
    REFERS, BUILT_IN = {"site": ("sites",), "assortment": ("assortments",)}, {"assortment": (LOGS,)}
    site: Name = about("Site", "", "Where it grows.")
    assortment: Cargo = about("Assortment", "", "One from the list, or logs.")
    share: Share = about("Share", "share", "Its part of the cut. A site's shares add up to 1, give or take 0.02.")
    opening_stock: Amount = about(
        "Opening stock", "m³", "At the roadside at the start. The site must be leased always.", 0.0
    )


class Machine(Record):
    """Harvesters and chippers. A row stands for any number of identical machines."""

    REFERS = {"start_site": ("sites",)}
    id: Id
    kind: MachineKind = about("Kind", "", "Harvesters cut logs, and chippers turn waste into chips.")
    owned: Count = about("Owned", "machines", "How many the company has.", 0)
    rentable: Count = about("Rentable", "machines", "How many more it can rent.", 0)
    rent: Amount = about("Rent", "money per period", "For each rented machine at work.", 0.0)
    rate: Fuzzy = about("Rate", "m³/h", "One machine's output.", usual=(0, 500))
    min_hours: Amount = about(
        "Minimum hours", "h per period", "The least a placed machine works, and never below 1.", 0.0
    )
    regular_hours: Amount = about(
        "Regular hours", "h per period", "The most at the regular cost, per machine.", usual=(0, 8784)
    )
    overtime_hours: Amount = about(
        "Overtime hours", "h per period", "The most beyond regular hours, per machine.", 0.0, usual=(0, 8784)
    )
    regular_cost: Amount = about("Regular cost", "money/h", "The cost of a regular hour.", 0.0)
    overtime_cost: Amount | None = about(
        "Overtime cost", "money/h", "The cost of an overtime hour, never below the regular cost.", None,
        blank="the regular cost",
    )  # fmt: skip
    co2_per_hour: Amount = about("CO₂ per hour", "kg CO₂/h", "Emitted while it works.", 0.0, usual=(0, 2000))
    jobs_per_hour: Amount = about("Jobs per hour", "jobs/h", "Employment from an hour of work.", 0.0)
    moves: bool = about(
        "Moves", "", "It may work several sites in a period. Give each crew its own row: a visit that two machines of "
        "a row share counts as one.", False, advanced=True,
    )  # fmt: skip
    move_hours: Amount = about(
        "Move hours", "h per visit", "Paid like other hours, with no output.", 0.0, advanced=True
    )
    move_cost: Amount = about("Move cost", "money per visit", "For each site in each period.", 0.0, advanced=True)
    fixed_cost: Amount = about(
        "Fixed cost", "money per period", "For each machine owned, at work or not.", 0.0, advanced=True
    )
    lat: HomeLatitude = None
    lon: HomeLongitude = None
    travel_cost: Amount = about(
        "Travel cost", "money/h per km", "Added to each working hour, for each km from its home to the site.", 0.0,
        advanced=True,
    )  # fmt: skip
    max_km: Amount | None = about(
        "Furthest from home", "km", "It works no site that is further by road.", None, blank="no limit", advanced=True
    )
    start_site: Name | None = about(
        "Starts at", "", "Where the crew stands at the start. Under one go, it needs no move to work there first.",
        None, blank="nowhere yet", advanced=True,
    )  # fmt: skip

    @property
    def overtime_price(self) -> float:
        return self.regular_cost if self.overtime_cost is None else self.overtime_cost


class SiteRate(Record):
    """Sites where machines work faster or slower than their rate. A row that names a machine wins."""

    KEY, ADVANCED = ("site", "machine"), True
    REFERS = {"site": ("sites",), "machine": ("machines",)}
    site: Name = about("Site", "", "Where it holds.")
    machine: Name | None = about("Machine", "", "Whose rate it changes.", None, blank="all machines")
    factor: Amount = about(
        "Factor", "", "The rate is multiplied by it. At 0, the machine cannot work there.", usual=(0, 5)
    )


class Placement(Record):
    """Work that is decided already. The site is then leased."""

    KEY, ADVANCED = ("machine", "site", "period"), True
    REFERS = {"machine": ("machines",), "site": ("sites",), "period": ("periods",)}
    machine: Name = about("Machine", "", "At least one machine of this row works there.")
    site: Name = about("Site", "", "Where it works.")
    period: Name = about("Period", "", "When it works there.")
    hours: Amount = about("Hours", "h", "The least working hours in all, without the move.", 0.0)


class Plant(Record):
    """The company's own sawmills and other plants."""

    REFERS = {"product": ("products",)}
    id: Id
    product: Cargo = about(
        "Product", "", "What it makes. A sawmill makes lumber, or a product of your own and some by-product."
    )
    lat: Latitude = None
    lon: Longitude = None
    recovery: Divisor = about("Recovery", "m³ per m³", "Product made from one m³ of wood.", gt=0, usual=(0.02, 1.5))
    capacity: Amount = about("Capacity", "m³ per period", "The most it makes without extra capacity.")
    unit_cost: Amount = about("Unit cost", "money/m³", "The cost of making one m³.", 0.0)
    co2_per_unit: Amount = about("CO₂ per unit", "kg CO₂/m³", "Emitted in making one m³.", 0.0, usual=(0, 5000))
    energy_per_unit: Amount = about(
        "Energy per unit", "GJ/m³", "Heat needed, from pellets or by-product.", 0.0, usual=(0, 100)
    )
    byproduct_ratio: Amount = about(
        "By-product ratio", "t per m³ made", "Fuel that a sawmill can send on.", 0.0, usual=(0, 5)
    )
    storage: Amount = about("Storage", "m³", "Room for wood between periods.", 0.0)
    opening_stock: Amount = about(
        "Opening stock", "m³", "Wood on hand at the start. A plant with intakes gives it there.", 0.0
    )
    holding_cost: Amount = about("Holding cost", "money/m³ per period", "Charged on closing stock.", 0.0)
    extra_storage: Amount = about("Extra storage", "m³", "More room that can be bought each period.", 0.0)
    extra_storage_cost: Amount = about("Extra storage cost", "money/m³ per period", "For the extra room bought.", 0.0)
    extra_capacity: Amount = about("Extra capacity", "m³ per period", "More capacity that can be bought.", 0.0)
    extra_capacity_step: Divisor = about(
        "Extra capacity step",
        "m³ per period",
        "Extra capacity comes in whole steps of this size. 0 is any amount.",
        0.0,
    )
    extra_capacity_cost: Amount = about("Extra capacity cost", "money/m³", "Per unit of capacity bought.", 0.0)
    fixed_cost: FixedCost = 0.0
    open: Open = "always"


class Terminal(Record):
    """Yards and railheads, where wood waits or changes carrier."""

    ADVANCED = True
    id: Id
    lat: Latitude = None
    lon: Longitude = None
    storage: Amount = about("Storage", "m³", "Room for wood between periods.", 0.0)
    holding_cost: Amount = about("Holding cost", "money/m³ per period", "Charged on closing stock.", 0.0)
    handling_cost: Amount = about("Handling cost", "money/m³", "For each m³ received.", 0.0)
    capacity: Amount | None = about("Capacity", "m³ per period", "The most it receives.", None, blank="no limit")
    fixed_cost: FixedCost = 0.0
    open: Open = "always"


class Intake(Record):
    """The wood that each plant or terminal takes. Without rows, a terminal takes all wood, an ethanol plant takes
    residue, and any other plant takes logs."""

    KEY, ADVANCED = ("plant", "cargo"), True
    REFERS, BUILT_IN = {"plant": ("plants", "terminals"), "cargo": ("assortments",)}, {"cargo": WOOD}
    plant: Name = about("Plant", "", "The plant or terminal that takes it.")
    cargo: Cargo = about("Cargo", "", "An assortment, logs, residue or chips.")
    recovery: Divisor | None = about(
        "Recovery", "m³ per m³", "Product made from one m³ of it.", None, blank="the plant's", gt=0, usual=(0.02, 1.5)
    )
    opening_stock: Amount = about("Opening stock", "m³", "On hand at the start.", 0.0)


class Customer(Record):
    """Who buys. A chips customer is a power station."""

    REFERS = {"product": ("products",)}
    id: Id
    product: Cargo = about("Product", "", "What this customer buys. Its rows of demand may name more.")
    lat: Latitude = None
    lon: Longitude = None


class Demand(Record):
    """What each customer wants in each period. No row means no demand."""

    KEY = ("customer", "period", "product")
    REFERS = {"customer": ("customers",), "period": ("periods",), "product": ("products",)}
    customer: Name = about("Customer", "", "Who wants it.")
    period: Name = about("Period", "", "When it is wanted.")
    quantity: Fuzzy = about("Quantity", "m³", "How much is wanted.")
    product: Cargo | None = about("Product", "", "What is wanted.", None, blank="the customer's", advanced=True)
    price: Fuzzy | None = about(
        "Price", "money/m³", "What this customer pays in this period.", None, blank="the product's", advanced=True
    )
    committed: Amount = about(
        "Committed", "m³", "What a contract promises: at most the quantity's likely-to figure.", 0.0, advanced=True
    )
    penalty: Amount = about("Penalty", "money/m³", "For each unit short of the commitment.", 0.0, advanced=True)


class Supplier(Record):
    """Who delivers pellets or wood to the plants."""

    REFERS, BUILT_IN = {"cargo": ("assortments",)}, {"cargo": (PELLETS, *WOOD)}
    id: Id
    lat: Latitude = None
    lon: Longitude = None
    capacity: Amount = about("Capacity", "t per period", "The largest order.")
    cost_per_km: Amount = about("Freight", "money/km per t", "The cost of delivery.", 0.0)
    co2_per_km: Amount = about("Freight CO₂", "kg CO₂/km per t", "Emitted in delivery.", 0.0, usual=(0, 10))
    economic_value: EconomicValue = 0.0
    development: Development = 0.0
    cargo: Cargo = about(
        "Cargo", "", "pellets, or an assortment, logs, residue or chips. Wood is counted in m³ where pellets are in t.",
        PELLETS, advanced=True,
    )  # fmt: skip


class SupplierTier(Record):
    """Suppliers' prices. The whole order is charged at the price of the tier that it falls in."""

    KEY = ("supplier", "min_quantity", "period")
    REFERS = {"supplier": ("suppliers",), "period": ("periods",)}
    supplier: Name = about("Supplier", "", "Whose price this is.")
    min_quantity: Amount = about("From", "t", "The order at which the tier starts. Less than 1 is read as 1.")
    price: Amount = about("Price", "money/t", "The price of every unit in the order.")
    period: Name | None = about(
        "Period", "", "Tiers that name a period replace the supplier's other tiers in it. "
        "In a period with no tiers, the supplier takes no order.", None, blank="all periods",
    )  # fmt: skip


class Truck(Record):
    """The fleet for each cargo. A cargo without a row cannot move; suppliers deliver, and need none."""

    KEY = ("cargo",)
    REFERS, BUILT_IN = {"cargo": ("products",)}, {"cargo": TRUCKED}
    cargo: Cargo = about(
        "Cargo", "", "logs for every assortment, residue, chips, byproduct, or a product that plants make."
    )
    payload: Divisor = about("Payload", "m³ (t of by-product)", "The most in one load.", usual=(0, 5000))
    loads_per_truck: Divisor = about("Loads per truck", "loads per period", "The trips that one truck makes.", 1.0)
    owned: Count = about("Owned", "trucks", "How many the company has.", 0)
    max_hired: Count = about("Most hired", "trucks", "How many more it can hire in a period.", 0)
    cost_per_km: Amount = about("Cost per km", "money/km per load", "Used where a lane gives no cost.", 0.0)
    co2_per_km: Amount = about(
        "CO₂ per km", "kg CO₂/km per load", "Used where a lane gives no CO₂.", 0.0, usual=(0, 100)
    )
    haulier: bool = about(
        "Haulier", "", "Any number of loads may go at the lane's cost, with no fleet or tiers.", False, advanced=True
    )
    cost_per_load: Amount = about(
        "Cost per load", "money per load", "For loading and unloading. Used where a lane gives no cost.", 0.0,
        advanced=True,
    )  # fmt: skip


class TruckTier(Record):
    """Hire prices. Every hired truck costs the price of the highest tier that their number reaches."""

    KEY = ("cargo", "min_trucks")
    REFERS = {"cargo": ("trucks",)}
    cargo: Cargo = about("Cargo", "", "Which trucks this prices.")
    min_trucks: Count = about("From", "trucks", "The number at which the tier starts. 0 is read as 1.")
    price: Amount = about("Price", "money per period", "The price of every hired truck.")


class LaneRow(Record):
    """Lanes between places without coordinates, and changes to computed lanes."""

    KEY = ("origin", "destination")
    REFERS = dict.fromkeys(KEY, ("sites", "plants", "customers", "suppliers", "terminals"))
    origin: Name = about("From", "", "A site, plant, supplier or terminal.")
    destination: Name = about("To", "", "A plant, customer or terminal.")
    km: Amount | None = about("Distance", "km", "By road.", None, blank="from coordinates, else 0", usual=(0, 5000))
    cost: Amount | None = about(
        "Cost",
        "money per load (per t of pellets)",
        "For the trip. From a supplier of wood, per m³.",
        None,
        blank="from km",
    )
    co2: Amount | None = about(
        "CO₂",
        "kg CO₂ per load (per t of pellets)",
        "For the trip. From a supplier of wood, per m³.",
        None,
        blank="from km",
    )
    closed: bool = about("Closed", "", "Nothing moves on a closed lane.", False)
    payload: Divisor | None = about(
        "Train payload", "m³", "Makes this a lane for trains or ships, from a terminal. Its cost and CO₂ are then for "
        "one departure.", None, blank="trucks carry it", advanced=True, gt=0,
    )  # fmt: skip
    max_loads: Count | None = about(
        "Most departures", "per period", "Of trains or ships.", None, blank="no limit", advanced=True
    )
    filled_km: Amount | None = about(
        "As filled in", "km", "By Distances by road. A distance that differs from it counts as typed, and "
        "is kept when the lanes are measured again.", None, blank="never measured", advanced=True,
    )  # fmt: skip


class Availability(Record):
    """Weather, breakdowns and shutdowns. Without a row, an item is fully available."""

    KEY = ("item", "period")
    REFERS = {"item": ("sites", "machines", "plants", "suppliers", "roads", "terminals"), "period": ("periods",)}
    item: Name = about("Item", "", "A site, machine, plant, supplier, terminal or road.")
    period: Name = about("Period", "", "When it is limited.")
    share: Share | None = about(
        "Share",
        "share",
        "The part of its output, hours or capacity that is left. Required, unless the row is about a road.",
        None,
        blank="1 for a road",
    )
    road_closed: bool = about(
        "Road closed", "", "For a site, or a road and all sites behind it: nothing leaves, though machines may work.",
        False, advanced=True,
    )  # fmt: skip


class Quota(Record):
    """Limits on what is cut, delivered or in stock: an allowable cut, a yearly contract, a safety stock."""

    ADVANCED = True
    REFERS = {
        "place": ("sites", "plants", "terminals", "customers"),
        "cargo": ("assortments", "products"),
        "first": ("periods",),
        "last": ("periods",),
    }
    BUILT_IN, COINED = {"cargo": ALL_BUILT_IN}, {"place": ("sites", "group")}
    SCOPE = ("place", "cargo", "first", "last")
    id: Name = about("Name", "", "Such as Allowable cut.")
    measure: Measure = about("Measure", "", "What harvesters cut, what arrives at a place, or the closing stock.")
    place: Name | None = about(
        "Place", "", "For cut: a site or group. For delivered: a plant, terminal or customer, which is required. "
        "For stock: a site, group, plant or terminal.", None, blank="all together",
    )  # fmt: skip
    cargo: Cargo | None = about(
        "Cargo", "", "For cut: an assortment. For delivered: any cargo, which is required. For stock: a kind of wood.",
        None, blank="all wood",
    )  # fmt: skip
    first: Name | None = about("From", "", "Its first period.", None, blank="the plan's first")
    last: Name | None = about("To", "", "Its last period.", None, blank="the plan's last")
    each_period: bool = about(
        "Each period", "", "The limits hold in each period, and not for their sum. For stock they always do.", False
    )
    least: Amount | None = about("At least", "m³", "The lower limit.", None, blank="no limit")
    most: Amount | None = about("At most", "m³", "The upper limit.", None, blank="no limit")
    penalty: Amount | None = about(
        "Penalty", "money/m³", "For each unit outside the limits.", None, blank="the quota must hold", gt=0
    )

    @property
    def is_a_sum(self) -> bool:
        """Whether the limits are on the sum over its periods, and not on each."""
        return not self.each_period and self.measure != "stock"


class Period(Record):
    """The periods of the plan, in order: weeks, months or seasons."""

    KEY = ("period",)
    period: Name = about("Period", "", "Its name, such as May or 2027-05.")


class Heading(Record):
    """The single values at the top of a file."""

    KEY = ()
    format: Count = about("Format", "", "The version of the file format: 1.", ge=FORMAT, le=FORMAT)
    name: Name = about("Name", "", "Shown above every result.", "")
    description: str = about("Description", "", "What the scenario is about.", "")
    currency: Name = about("Currency", "", "The label on every sum of money.", "USD")
    periods: tuple[Name, ...] = about("Periods", "", "The periods' names, in order.", min_length=1)


class Scenario(Heading):
    """A checked scenario: immutable, and equal and hashable by content. Get one from `load` or `from_data`."""

    __slots__ = ("_hash",)  # a slot, so that no copy or pickle takes it along

    settings: Settings = Field(default_factory=Settings)
    budgets: Budgets = Field(default_factory=Budgets)
    products: tuple[Product, ...]
    sites: tuple[Site, ...]
    machines: tuple[Machine, ...]
    plants: tuple[Plant, ...]
    customers: tuple[Customer, ...]
    demand: tuple[Demand, ...]
    suppliers: tuple[Supplier, ...] = ()
    supplier_tiers: tuple[SupplierTier, ...] = ()
    trucks: tuple[Truck, ...]
    truck_tiers: tuple[TruckTier, ...] = ()
    lanes: tuple[LaneRow, ...] = ()
    availability: tuple[Availability, ...] = ()
    assortments: tuple[Assortment, ...] = ()
    yields: tuple[Yield, ...] = ()
    intakes: tuple[Intake, ...] = ()
    site_rates: tuple[SiteRate, ...] = ()
    placements: tuple[Placement, ...] = ()
    quotas: tuple[Quota, ...] = ()
    roads: tuple[Road, ...] = ()
    terminals: tuple[Terminal, ...] = ()
    shapes: Shapes = Field(default_factory=Shapes)

    def __hash__(self) -> int:
        """Worked out once, because every look-up in a cache asks for it."""
        if (found := getattr(self, "_hash", None)) is None:
            object.__setattr__(self, "_hash", found := hash(tuple(vars(self).values())))
        return found

    def to_data(self) -> dict[str, Any]:
        """Plain lists and dicts that `from_data` reads back. Defaults are left out."""
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)

    @property
    def version(self) -> str:
        """A short fingerprint of the content, without the shapes."""
        content = self.model_dump_json(by_alias=True, exclude_defaults=True, exclude={"shapes"})
        return hashlib.sha256(content.encode()).hexdigest()[:12]


MAY_BE_EMPTY = ("plants", "demand")  # of the required tables
GROUPS: dict[str, type[Record]] = {"settings": Settings, "budgets": Budgets}
TABLES: dict[str, type[Record]] = {
    name: get_args(field.annotation)[0]
    for name, field in Scenario.model_fields.items()
    if get_origin(field.annotation) is tuple and name != "periods"
}
