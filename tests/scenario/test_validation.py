"""Errors, warnings and limits."""

import pytest

from engine.scenario import ScenarioError, from_data, limits, load, warnings_for
from engine.scenario.files.opening import yaml_bytes
from engine.scenario.lanes import count_lanes
from engine.scenario.sheets import to_sheets
from tests.support import CASES, SIZES, load_bytes, tiny, tiny_data

YIELD = {"site": "A", "assortment": "logs", "share": 1}
PLACED = {"machine": "H", "site": "A", "period": "May"}
TIER = {"supplier": "S", "min_quantity": 1, "price": 5}


def problems(**changes):
    with pytest.raises(ScenarioError) as caught:
        from_data(tiny_data(**changes))
    return caught.value.problems


@pytest.mark.parametrize(
    ("changes", "place", "advice"),
    [
        ({"sites": {"A": {"lease_cots": 5}}}, ("sites", 1, "lease_cots", "5"), 'Did you mean "lease_cost"?'),
        ({"supplier": []}, (None, None, "supplier", "[]"), 'Did you mean "suppliers"?'),
        ({"settings": {"lambda_": 0.1}}, ("settings", None, "lambda_", "0.1"), 'Did you mean "lambda"?'),
        ({"format": None}, (None, None, "format", None), "required"),
        ({"format": 0}, (None, None, "format", "0"), "equal to 1"),
        ({"machines": []}, ("machines", None, None, None), "Add at least one row"),
        ({"sites": {"A": {"volume": ""}}}, ("sites", 1, "volume", None), "required"),
        ({"sites": {"A": {"volume": -1}}}, ("sites", 1, "volume", "-1"), "0 or more"),
        ({"sites": {"A": {"volume": "nan"}}}, ("sites", 1, "volume", "nan"), "not a finite number"),
        ({"sites": {"A": {"volume": True}}}, ("sites", 1, "volume", "True"), "not a number"),
        ({"sites": {"A": {"volume": 1e16}}}, ("sites", 1, "volume", "1e+16"), "past the limit"),
        ({"settings": {"jobs_scale": 1e-300}}, ("settings", None, "jobs_scale", "1e-300"), "too close to 0"),
        ({"sites": {"A": {"unemployment": 12}}}, ("sites", 1, "unemployment", "12"), "from 0 to 1"),
        ({"sites": {"A": {"lat": 91}}}, ("sites", 1, "lat", "91"), "from -90 to 90"),
        ({"sites": {"A": {"lon": None}}}, ("sites", 1, "lat", "0"), "Add lon"),
        ({"sites": {"A": {"lease": "no"}}}, ("sites", 1, "lease", "no"), "auto, always, never"),
        ({"sites": {"a\nb": {}}}, ("sites", 2, "id", "a\\nb"), "line break"),
        ({"settings": {"alpha": 0.4}}, ("settings", None, "alpha", "0.4"), "from 0.5 to 1"),
        ({"settings": {"whole_loads": "maybe"}}, ("settings", None, "whole_loads", "maybe"), "true or false"),
        ({"budgets": {"co2": -1}}, ("budgets", None, "co2", "-1"), "0 or more"),
        ({"plants": {"Mill": {"recovery": 0}}}, ("plants", 1, "recovery", "0"), "above 0"),
        ({"plants": {"Mill": {"product": "chips"}}}, ("plants", 1, "product", "chips"), "sold as it is"),
        ({"machines": {"H": {"owned": 1.5}}}, ("machines", 1, "owned", "1.5"), "whole number"),
        ({"machines": {"H": {"rate": [3, 2, 4]}}}, ("machines", 1, "rate", "[3, 2, 4]"), "out of order"),
        ({"machines": {"H": {"rate": [1, 2]}}}, ("machines", 1, "rate", "[1, 2]"), "three as"),
        ({"machines": {"H": {"min_hours": 1011, "overtime_hours": 10}}}, ("machines", 1, "min_hours", "1011"), "(1010)"),
        ({"machines": {"H": {"regular_cost": 5, "overtime_cost": 0}}}, ("machines", 1, "overtime_cost", "0"), "below regular_cost"),
        ({"customers": {"Mill": {}}}, ("customers", 2, "id", "Mill"), "plants row 1 has the same id"),
        ({"periods": ["May", "May"]}, (None, None, "periods", "[May, May]"), "repeated"),
        ({"products": [{"id": "lumber"}] * 2}, ("products", 2, "id", "lumber"), "Repeated"),
        ({"products": [{"id": "lumber"}], "customers": {"Shop": {"product": "mdf"}}}, ("customers", 2, "product", "mdf"), "not in products"),
        ({"demand": {"Twon": {"quantity": 1}}}, ("demand", 2, "customer", "Twon"), 'Did you mean "Town"?'),
        ({"demand": {"Town": {"period": "June"}}}, ("demand", 1, "period", "June"), "not in periods"),
        ({"demand": [{"customer": "Town", "quantity": 1}] * 2}, ("demand", 2, "customer", "Town"), "same customer and period"),
        ({"suppliers": {"S": {}}}, ("suppliers", 1, "id", "S"), "no tiers"),
        ({"suppliers": {"S": {}}, "supplier_tiers": [TIER, TIER | {"min_quantity": 0}]}, ("supplier_tiers", 2, "min_quantity", "0"), "read as 1"),
        ({"trucks": {"logs": {"max_hired": 3}}}, ("trucks", 1, "max_hired", "3"), "no tiers"),
        ({"lanes": [{"origin": "A", "destination": "Town"}]}, ("lanes", 1, "destination", "Town"), "Illegal lane"),
        ({"lanes": [{"origin": "Town", "destination": "Mill"}]}, ("lanes", 1, "destination", "Mill"), "Swap the ends"),
        ({"availability": [{"item": "Town", "period": "May", "share": 1}]}, ("availability", 1, "item", "Town"), "not in sites or"),
        ({"products": {"Pellets": {}}}, ("products", 5, "id", "Pellets"), "bought fuel"),
        ({"trucks": {"pulp": {}}}, ("trucks", 8, "cargo", "pulp"), "not in products"),
        ({"demand": {"Town": {"product": "Lumbr"}}}, ("demand", 1, "product", "Lumbr"), 'Did you mean "lumber"?'),
        ({"demand": [{"customer": "Town", "quantity": 1, "product": p} for p in (None, "Lumber")]}, ("demand", 2, "customer", "Town"), "Repeated"),
        ({"demand": {"Town": {"quantity": [1, 2, 3, 9], "committed": 4, "penalty": 1}}}, ("demand", 1, "committed", "4"), "likely-to figure (3)"),
        ({"demand": {"Town": {"committed": 4}}}, ("demand", 1, "committed", "4"), "needs a penalty"),
        ({"demand": {"Town": {"price": [None]}}}, ("demand", 1, "price", "[(blank)]"), "likely one"),
        ({"assortments": [{"id": "Chips"}]}, ("assortments", 1, "id", "Chips"), "built-in cargo"),
        ({"yields": [YIELD | {"assortment": "birch"}]}, ("yields", 1, "assortment", "birch"), "not in assortments"),
        ({"yields": [YIELD | {"share": 0.97}]}, ("yields", 1, "share", "0.97"), "add up to 0.97"),
        ({"yields": [YIELD | {"opening_stock": 5}]}, ("yields", 1, "opening_stock", "5"), "to always"),
        ({"assortments": [{"id": "birch"}], "trucks": {"birch": {}}}, ("trucks", 8, "cargo", "birch"), "trucks for logs"),
        ({"availability": [{"item": "Mill", "period": "May", "road_closed": True}]}, ("availability", 1, "road_closed", "True"), "Only a site"),
        ({"availability": [{"item": "A", "period": "May"}]}, ("availability", 1, "share", None), "required"),
        ({"suppliers": {"S": {"cargo": "lumber"}}, "supplier_tiers": [TIER]}, ("suppliers", 1, "cargo", "lumber"), "none of pellets, logs"),
        ({"intakes": [{"plant": "Mill", "cargo": "pellets"}], "lanes": [{"origin": "A", "destination": "Mill"}]}, ("intakes", 1, "cargo", "pellets"), "none of logs, residue, chips"),
        ({"intakes": [{"plant": "Mill", "cargo": "logs", "recovery": 0}]}, ("intakes", 1, "recovery", "0"), "above 0"),
        ({"intakes": [{"plant": "Mill", "cargo": "logs"}], "plants": {"Mill": {"opening_stock": 2}}}, ("plants", 1, "opening_stock", "2"), "Enter its stock there"),
        ({"placements": [PLACED], "sites": {"A": {"lease": "never"}}}, ("placements", 1, "site", "A"), "never leased"),
        ({"placements": [PLACED], "availability": [{"item": "A", "period": "May", "share": 0}]}, ("placements", 1, "period", "May"), "A has a share of 0"),
        ({"placements": [PLACED], "availability": [{"item": "H", "period": "May", "share": 0}]}, ("placements", 1, "period", "May"), "H has a share of 0"),
        ({"placements": [PLACED], "site_rates": [{"site": "A", "factor": 0}]}, ("placements", 1, "site", "A"), "factor on this site is 0"),
        ({"placements": [PLACED], "machines": {"H": {"owned": 0}}}, ("placements", 1, "machine", "H"), "no machine"),
        ({"placements": [PLACED | {"hours": 999}], "machines": {"H": {"moves": True, "move_hours": 2}}}, ("placements", 1, "hours", "999"), "at most 998"),
        ({"site_rates": [{"site": "A", "factor": 1}] * 2}, ("site_rates", 2, "site", "A"), "Repeated"),
        ({"lanes": ["A to Mill"]}, ("lanes", 1, None, None), "is not a row"),
    ],
)  # fmt: skip
def test_an_error_gives_its_table_row_field_value_and_remedy(changes, place, advice):
    (problem,) = problems(**changes)
    assert (problem.table, problem.row, problem.field, problem.value) == place
    assert advice in problem.advice


def test_all_errors_come_at_once_and_none_causes_another():
    found = problems(
        sites={"A": {"volume": -1, "colour": "red"}},
        machines={"H": {"rate": [2, 1, 3], "min_hours": 5000}},
        demand={"Nobody": {"quantity": "lots"}},
        lanes=[{"origin": "A", "destination": "Mill"}, {"origin": "A", "destination": "Town"}],
    )
    assert {(p.table, p.row, p.field) for p in found} == {
        ("sites", 1, "volume"), ("sites", 1, "colour"), ("machines", 1, "rate"), ("machines", 1, "min_hours"),
        ("demand", 2, "customer"), ("demand", 2, "quantity"), ("lanes", 2, "destination"),
    }  # fmt: skip


def near(lat, lon):
    return {"lat": lat, "lon": lon}


@pytest.mark.parametrize(
    ("changes", "table", "advice"),
    [
        ({"customers": {"Town": near(None, None)}}, "customers", "No lane reaches"),
        ({"plants": {"Mill": {"energy_per_unit": 1}}}, "plants", "no source"),
        ({"assortments": [{"id": "birch"}], "yields": [YIELD | {"assortment": "birch"}]}, "yields", "No plant or customer takes birch"),
        ({"trucks": {"logs": {"haulier": True, "max_hired": 2}}}, "trucks", "fleet and tiers are ignored"),
        ({"machines": {"H": {"move_cost": 5}}}, "machines", "does not move"),
        ({"demand": {"Town": {"quantity": 100_000}}}, "products", "far above"),
        ({"sites": {"A": near(52.6, 36.4)}, "plants": {"Mill": near(36.3, 52.9)}, "customers": {"Town": near(36.5, 53)}}, "sites", "swapped"),
    ],
)  # fmt: skip
def test_warnings(changes, table, advice):
    (warning,) = warnings_for(tiny(**changes))
    assert (warning.table, warning.row) == (table, 1)
    assert advice in warning.advice


def test_clean_scenarios_have_no_warnings():
    paths = [path for path in (*CASES.glob("*.yaml"), *SIZES.glob("*.yaml")) if path.stem != "optima"]
    assert [warning for path in paths for warning in warnings_for(load(path))] == []


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(f"a{i}: &a{i} [{f'*a{i - 1}, ' * 9}]\n" for i in range(1, 12))


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("#" * (limits.FILE_BYTES + 1), "12 MB"),
        ("a: " + "[" * 500_000, "10 levels"),
        ("a: &a 1\nb: [" + "*a, " * (limits.ALIASES + 1) + "]", "2,000 aliases"),
        (BOMB, "aliases expanded"),
        ("sites:\n" + "- {}\n" * (limits.ROWS + 1), "120,001 rows"),
        ("periods: [" + "p, " * (limits.PERIODS + 1) + "]", "401 periods"),
    ],
    ids=["size", "nesting", "aliases", "expansion", "rows", "periods"],
)
def test_a_file_past_a_limit_is_refused_by_that_limit_alone(text, limit):
    with pytest.raises(ScenarioError) as caught:
        load_bytes(text.encode())
    (problem,) = caught.value.problems
    assert limit in problem.advice


@pytest.mark.parametrize(
    ("table", "limit"), [("plants", "lane-periods"), ("machines", "machine rows × sites × periods")]
)
def test_a_small_file_that_implies_a_huge_model_is_refused(table, limit):
    (problem,) = problems(sites={f"S{i}": {} for i in range(1400)}, **{table: {f"X{i}": {} for i in range(1400)}})
    assert limit in problem.advice


@pytest.mark.parametrize(
    ("periods", "fault", "expected"),
    [
        (400, {}, ["lane-periods", "machine rows"]),
        (401, {}, ["401 periods,", "lane-periods", "machine rows"]),
        (401, {"volume": "much"}, ["401 periods,", "machine rows"]),
    ],
)
def test_every_limit_that_is_passed_is_named_at_once(periods, fault, expected):
    many = {table: {f"{table} {i}": {} for i in range(70)} for table in ("sites", "plants", "machines")}
    many["sites"]["sites 0"] = fault
    found = [problem.advice for problem in problems(periods=[f"P{i}" for i in range(periods)], demand=[], **many)]
    assert all(limit in advice for limit, advice in zip(expected, found, strict=True))
    assert "merge" not in str(found).lower()


@pytest.mark.parametrize(("size", "length", "crews"), [(2000, 12, 58), (500, 52, 15)])
def test_the_limits_admit_a_region_with_a_row_for_each_crew_and_each_distance(size, length, crews):
    sorts, periods = ["pine", "spruce", "pulpwood"], [f"P{i}" for i in range(length)]
    stands, buyers = [f"Stand {i}" for i in range(size)], {f"Mill {i}": {"product": sorts[i % 3]} for i in range(20)}
    scenario = tiny(
        periods=periods,
        assortments=[{"id": name} for name in sorts],
        products={name: {} for name in sorts},
        sites={name: {} for name in stands},
        yields=[{"site": site, "assortment": name, "share": 0.333} for site in stands for name in sorts],
        availability=[{"item": site, "period": period, "share": 0} for site in stands for period in periods[::4]],
        machines={f"Crew {i}": {"moves": True} for i in range(crews)},
        customers=buyers,
        demand=[],
        lanes=[{"origin": site, "destination": buyer, "km": 123.45} for site in stands for buyer in buyers],
    )
    assert count_lanes(scenario) >= 20 * size
    assert 2 * len(yaml_bytes(to_sheets(scenario.to_data()))) < limits.FILE_BYTES


def test_the_limits_are_ten_times_the_largest_benchmark():
    path = SIZES / "ten-times.yaml"
    scenario = load(path)
    assert 10 * path.stat().st_size < limits.FILE_BYTES
    assert 10 * len(path.read_bytes().splitlines()) < limits.ROWS
    assert 10 * count_lanes(scenario) * len(scenario.periods) < limits.LANE_PERIODS
