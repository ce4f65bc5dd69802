"""Distances from an OSRM server."""

import pytest
from pytest import approx

from engine.distances.measuring import Wanted
from engine.distances.router import Router
from engine.scenario import ScenarioError
from tests.distances.osrm import running_osrm


@pytest.fixture
def osrm():
    with running_osrm() as server:
        yield server


def forest(stands, mills):
    places = {f"Stand {n}": (24, round(61 + n / 1000, 3)) for n in range(stands)}
    buyers = {f"Mill {n}": (25, round(60.9995 + n / 100, 4)) for n in range(mills)}
    return Wanted(places | buyers, [(a, b) for a in places for b in buyers], [])


def measured(address, asked):
    return Router(address).measure(asked, lambda *_: None)


@pytest.mark.parametrize(("stands", "mills", "most"), [(2, 1, 100), (230, 20, 100), (3, 120, 100), (30, 7, 10)])
def test_every_lane_gets_its_own_way_from_tables_that_the_server_accepts(osrm, stands, mills, most):
    osrm.most, asked = most, forest(stands, mills)
    ways = {(a, b): osrm.metres(asked.places[a][::-1], asked.places[b][::-1]) for a, b in asked.pairs}
    assert measured(osrm.url, asked).km == approx({pair: way / 1000 + 0.2 for pair, way in ways.items()})
    assert max(request.count(",") for request in osrm.requests) <= 100
    assert most < 100 or len(osrm.requests) <= 3
    assert not any("Stand" in request or "Mill" in request for request in osrm.requests)


@pytest.mark.parametrize("lack", ["islands", "off_road"])
def test_a_place_without_a_route_costs_only_its_own_lanes(osrm, lack):
    setattr(osrm, lack, (61.002, 61.007))
    asked = forest(9, 2)
    lost = set(asked.pairs) - set(measured(osrm.url, asked).km)
    assert lost == {(f"Stand {n}", f"Mill {m}") for n in (2, 7) for m in (0, 1)}


@pytest.mark.parametrize(
    ("tail", "start", "end"),
    [
        ("/", "/table/v1/driving/24.000000,61.000000;", "=distance"),
        ("/osrm/route/v1/truck?key=a1", "/osrm/table/v1/truck/", "=distance&key=a1"),
    ],
)
def test_an_address_may_name_a_folder_a_profile_and_a_key(osrm, tail, start, end):
    measured(f" {osrm.url}{tail} ", forest(1, 1))
    assert osrm.requests[0].startswith(start)
    assert osrm.requests[0].endswith(end)


def test_a_busy_server_is_asked_again(osrm):
    osrm.canned = [(429, "Slow down"), (503, "")]
    assert len(measured(osrm.url, forest(1, 1)).km) == 1


@pytest.mark.parametrize(
    ("canned", "said"),
    [
        ([(400, {"code": "InvalidQuery", "message": "Malformed"})], "refused the request: InvalidQuery, Malformed"),
        ([(200, "<html>")], "did not answer as OSRM does"),
        ([(200, '{"code": "Ok", "distances": [[NaN]]}')], "did not answer as OSRM does"),
        ([(200, {"code": "Ok", "durations": [[5]]})], "gave no distances"),
        ([(200, {"code": "Ok", "distances": [[5, 6]]})], "a table of another size"),
        ([(400, {"code": "TooBig"})], "refused the request: TooBig"),
        ([(302, "")], "sends requests on to another address"),
        ([(429, "")] * 4, "is busy"),
    ],
)
def test_a_servers_fault_is_named(osrm, canned, said):
    osrm.canned = list(canned)
    with pytest.raises(ScenarioError, match=said):
        measured(osrm.url, forest(1, 1))
    assert len(osrm.requests) == len(canned)


def test_a_server_that_has_stopped_is_named():
    with running_osrm() as osrm:
        pass
    with pytest.raises(ScenarioError, match=f"127.0.0.1:{osrm.server_port} cannot be reached"):
        measured(osrm.url, forest(1, 1))


@pytest.mark.parametrize("address", ["", "localhost:5000", "roads.geojson", "http://", "http://127.0.0.1:port"])
def test_what_is_no_address_is_refused_before_any_request(address):
    with pytest.raises(ScenarioError, match="is no address of a server"):
        Router(address)
