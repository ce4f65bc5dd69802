"""The crews' dates, their Gantt chart and their routes."""

import json

import pytest
from pytest import approx

from engine.analysis.rolling.forward import rolled
from engine.analysis.rolling.past import as_planned
from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.map import flow_map, geojson, map_layout, route_map
from engine.report.plan import gantt, schedule, timeline
from engine.scenario import from_data, load, set_values
from engine.scenario.lanes import great_circle
from tests import office
from tests.support import THREE_STANDS, best, tiny

DATES = {"first_day": "2027-05-01", "period_length": "month"}


@pytest.fixture(scope="module")
def three_stands():
    """With dates, a home, B a tenth of a degree north of A, and May's hours placed, which would otherwise tie."""
    data = load(THREE_STANDS).to_data()
    data["settings"] |= DATES
    data["placements"] = [{"machine": data["machines"][0]["id"], "site": "A", "period": "May", "hours": 18}]
    spots = {"machines.lat": 60, "sites.lat": 60.1, "sites.lat[B]": 60.2, "machines.lon": 15, "sites.lon": 15}
    return best(set_values(from_data(data), spots))


def holiday(volumes, **settings):
    """One crew has 100 hours in each of May and July, and none in June. Only July's wood is sold."""
    return best(
        tiny(
            periods=["May", "June", "July"],
            settings={"one_go": True, **settings},
            sites={name: {"volume": volume, "storage": 999, "holding_cost": 0.1} for name, volume in volumes.items()},
            machines={"H": {"moves": True, "move_cost": 50, "regular_hours": 100}},
            availability=[{"item": "H", "period": "June", "share": 0}],
            demand=[{"customer": "Town", "period": "July", "quantity": 999}],
        )
    )


def test_each_visit_of_the_worked_example_has_its_days(three_stands):
    """June's 18.5 hours of 20 end on day 27.75, and the 7 on A on day 10.5."""
    days = [(row["site"], row["first_day"], row["last_day"]) for row in three_stands.to_data()["schedule"]]
    assert days == [
        ("A", "2027-05-01", "2027-05-31"),
        ("A", "2027-06-01", "2027-06-11"),
        ("B", "2027-06-11", "2027-06-28"),
    ]
    assert {stint.first_day for stint in best(load(THREE_STANDS)).schedule} == {None}


def test_a_stand_that_spans_periods_is_one_named_bar(three_stands):
    chart = gantt.by_crew(three_stands, schedule.crews(three_stands))
    assert [(bar.label, bar.start, bar.end) for bar in chart.bars] == [
        ("A", 0, approx(1.35)),
        ("B", approx(1.35), approx(1.925)),
    ]
    assert [(mark.meaning, mark.end - mark.start) for mark in chart.marks] == [("Move", approx(0.1))] * 2
    assert chart.bars[0].note == "A, 1 May to 11 Jun: 27.0 h (2.0 moving), 250 m³"
    assert [label for _, label in chart.ticks[:5]] == ["1 May 2027", "8 May", "15 May", "22 May", "1 Jun"]
    june = gantt.by_crew(three_stands, schedule.crews(three_stands), periods=range(1, 2))
    assert (june.bars[0].start, len(june.marks)) == (1, 1)


def test_a_crew_starts_late_to_carry_on_over_a_holiday():
    plan = holiday({"A": 150}, **DATES)
    assert [(s.first_day, s.last_day) for s in plan.schedule] == [
        ("2027-05-16", "2027-05-31"),
        ("2027-07-01", "2027-07-31"),
    ]
    chart = gantt.by_crew(plan, schedule.crews(plan))
    assert [(bar.meaning, bar.start, bar.end) for bar in (*chart.bars, *chart.marks)] == [
        ("A", approx(0.5), approx(3)),
        ("Not available", 1, 2),
    ]


def test_a_bar_too_thin_for_its_name_has_it_below():
    volumes = {"A": 150, "B": 2, "C": 2, "D": 2}
    plan = best(
        tiny(
            settings={"one_go": True},
            sites={name: {"volume": volume} for name, volume in volumes.items()},
            machines={"H": {"moves": True, "regular_hours": 200}},
            demand={"Town": {"quantity": 999}},
        )
    )
    *_, inside, below = timeline.by_crew(gantt.by_crew(plan, schedule.crews(plan))).data
    assert sorted(name.strip("↑") for name in (*inside.text, *below.text) if name) == list(volumes)
    assert len(below.text) == 3


def test_the_map_has_the_home_the_sites_in_order_and_a_true_scale(three_stands):
    crews = route_map.travelling(three_stands)
    layout, name = route_map.layout(three_stands, crews), crews[0].name
    assert [(p.shape, p.name, p.mark) for p in layout.points] == [
        ("home", name, ""),
        ("site", "A", "1"),
        ("site", "B", "2"),
    ]
    assert [(r.path, r.dashed) for r in layout.routes] == [
        (((15, 60), (15, 60.1)), True),
        (((15, 60.1), (15, 60.2)), False),
    ]
    assert route_map.finding(three_stands, crews) == f"{name} moves 14 km, and works 2 stands."  # 11.1 km × 1.3
    (_, left, right, _), label = map_layout.scale_bar(layout)
    assert great_circle(left[::-1], right[::-1]) == approx(float(label.removesuffix(" km")), rel=1e-3)
    assert "://" not in flow_map.deck(layout).to_json()
    features = {f["properties"]["kind"]: f for f in json.loads(geojson.written(three_stands))["features"]}
    assert (features["home"]["geometry"]["coordinates"], features["route"]["properties"]["sites"]) == ([15, 60], "A, B")


def test_the_exports_have_the_days_and_the_routes(three_stands):
    briefing = Briefing(plan=three_stands, source="")
    sheets, slides = office.sheets(written(briefing, ".xlsx")), office.slides(written(briefing, ".pptx"))
    assert [row["Last day"] for row in office.records(sheets["Crew schedule"])] == [
        s.last_day for s in three_stands.schedule
    ]
    routes = [(row["Site"], row["Last day"], row["Volume (m³)"]) for row in office.records(sheets["Crew routes"])[:-1]]
    assert routes == [("A", "2027-06-11", approx(250)), ("B", "2027-06-28", approx(95))]
    assert {"1 May 2027", "A", "B"} <= set(office.slide_with(slides, "1 crew works on").text.split("\n"))
    assert any("moves 14 km" in slide.title for slide in slides)


def test_rolling_forward_keeps_the_dates(three_stands):
    left = rolled(three_stands.scenario, as_planned(three_stands, "May"))
    assert (left.periods, left.settings.first_day) == (("June",), "2027-06-01")
