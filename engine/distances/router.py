"""Distances from the table service of an OSRM server."""

import re
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from http.client import HTTPException
from itertools import product
from typing import Any
from urllib.error import HTTPError
from urllib.parse import quote, urlsplit
from urllib.request import HTTPRedirectHandler, ProxyHandler, Request, build_opener

from pydantic import BaseModel, FiniteFloat, ValidationError

from engine.distances.gaps import Pair, Position
from engine.distances.measuring import Measured, Progress, Wanted
from engine.scenario.lanes import great_circle
from engine.scenario.problems import ScenarioError, refusal, shown

MOST_COORDINATES = 100  # in one request: the default of osrm-routed's --max-table-size
TIMEOUT_SECONDS = 60
_MOST_BYTES = 5_000_000
_TRIES, _LONGEST_WAIT = 4, 30  # for a busy server
_BUSY = (429, 502, 503, 504)
_SERVICE = re.compile(r"/(?:table|route|nearest)(?:$|/v1(?:$|/([\w-]+)))")


class _Waypoint(BaseModel):
    location: tuple[FiniteFloat, FiniteFloat] | None = None  # on the road
    distance: FiniteFloat | None = None  # metres from there to the place


class _Answer(BaseModel):
    code: str
    message: str = ""
    distances: list[list[FiniteFloat | None]] | None = None
    sources: list[_Waypoint | None] = []
    destinations: list[_Waypoint | None] = []


class _NoRedirects(HTTPRedirectHandler):
    """Coordinates go only to the server that the user named."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


class Router:
    """The server at an address such as http://localhost:5000, which may end in /table/v1/PROFILE."""

    def __init__(self, address: str) -> None:
        try:
            parts = urlsplit(address.strip())
            is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_sound = False
        if not is_sound:
            raise refusal(f'"{shown(address)}" is no address of a server. Write it like http://localhost:5000.')
        if "@" in parts.netloc:
            raise refusal("The router's address cannot hold a user name or a password.")
        service = _SERVICE.search(path := parts.path.rstrip("/"))
        folder, profile = (path[: service.start()], service[1]) if service else (path, "")
        self.host = parts.netloc
        self._table = f"{parts.scheme}://{parts.netloc}{quote(folder, '/%')}/table/v1/{quote(profile or 'driving')}"
        self._own_query = f"&{quote(parts.query, '=&%+,;')}" if parts.query else ""
        proxies: dict[str, str] | None = {} if parts.hostname in ("localhost", "127.0.0.1", "::1") else None
        self._opener = build_opener(ProxyHandler(proxies), _NoRedirects)

    def measure(self, asked: Wanted, progress: Progress) -> Measured:
        """Each lane's km is the router's, plus the straight lines from its two ends to the roads."""
        places, pairs = asked.places, asked.pairs
        km: dict[Pair, float] = {}
        to_road: dict[str, float] = {}
        off_road: set[str] = set()
        waiting, most = set(pairs), MOST_COORDINATES
        while waiting:
            for block in list(_blocks([pair for pair in pairs if pair in waiting], most)):
                progress(1 - len(waiting) / len(pairs), f"Asking {self.host}")
                origins, destinations = ([places[name] for name in names] for names in block)
                answer = self._ask(origins, destinations)
                if answer.code == "TooBig" and len(origins + destinations) > 2:
                    most = max(len(origins + destinations) // 2, 2)
                    break
                if answer.code == "NoSegment":
                    off_road |= set(self._off_road({name: places[name] for names in block for name in names}))
                    if lost := {pair for pair in waiting if not off_road.isdisjoint(pair)}:
                        waiting -= lost
                        break
                if answer.code != "NoTable":
                    metres = self._metres(answer, len(origins), len(destinations))
                    for names, waypoints in zip(block, (answer.sources, answer.destinations), strict=True):
                        to_road |= {n: _km_off(places[n], at) for n, at in zip(names, waypoints, strict=False) if at}
                    for (a, b), way in zip(product(*block), metres, strict=True):
                        if way is not None:
                            km[a, b] = max(way, 0) / 1000 + to_road.get(a, 0) + to_road.get(b, 0)
                waiting -= set(product(*block))
        return Measured(km, to_road)

    def _off_road(self, places: Mapping[str, Position]) -> Iterator[str]:
        """Of places among which the server found no road for one, each such place."""
        names = list(places)
        for half in filter(None, (names[: len(names) // 2], names[len(names) // 2 :])):
            if self._ask([places[name] for name in half], [places[half[0]]]).code == "NoSegment":
                yield from self._off_road({name: places[name] for name in half}) if half[1:] else half

    def _metres(self, answer: _Answer, rows: int, columns: int) -> list[float | None]:
        if answer.code != "Ok":
            raise self._fault(
                f"refused the request: {shown(answer.code)}, {shown(answer.message or 'no reason given')}"
            )
        if answer.distances is None:
            raise self._fault("gave no distances. It needs OSRM 5.18 or later")
        if [len(row) for row in answer.distances] != [columns] * rows:
            raise self._fault("gave a table of another size than was asked for")
        return [way for row in answer.distances for way in row]

    def _ask(self, origins: Sequence[Position], destinations: Sequence[Position]) -> _Answer:
        coordinates = [f"{lon:.6f},{lat:.6f}" for lon, lat in (*origins, *destinations)]
        numbers = [str(number) for number in range(len(coordinates))]
        ends = f"sources={';'.join(numbers[: len(origins)])}&destinations={';'.join(numbers[len(origins) :])}"
        status, content = self._get(f"{self._table}/{';'.join(coordinates)}?{ends}&annotations=distance")
        if status == 414:  # a proxy's limit on the length of an address
            return _Answer(code="TooBig", message="the address is too long")
        try:
            return _Answer.model_validate_json(content)
        except ValidationError:
            advice = "is busy. Try again later" if status in _BUSY else "did not answer as OSRM does. Check its address"
            advice = "sends requests on to another address. Name that one" if 300 <= status < 400 else advice
            raise self._fault(f"{advice} (HTTP status {status})") from None

    def _get(self, url: str) -> tuple[int, bytes]:
        """A busy server is asked again, after the wait that it names."""
        request = Request(url + self._own_query, headers={"User-Agent": "forestplan"})
        try:
            for attempt in range(1, _TRIES + 1):
                try:
                    response = self._opener.open(request, timeout=TIMEOUT_SECONDS)
                except HTTPError as error:
                    response = error
                with response:
                    status, content = response.status, response.read(_MOST_BYTES)
                if status not in _BUSY or attempt == _TRIES:
                    break
                wait = response.headers.get("Retry-After", "")
                time.sleep(min(int(wait), _LONGEST_WAIT) if wait.isdecimal() else attempt)
        except (OSError, HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            reason = "its answer is broken" if isinstance(error, HTTPException) else getattr(cause, "strerror", "")
            raise self._fault(
                f"cannot be reached: {shown(reason or cause)}. Check its address, and that it runs"
            ) from None
        return status, content

    def _fault(self, what: str) -> ScenarioError:
        return refusal(f"The router at {shown(self.host)} {what}. No lane is changed.")


def _blocks(pairs: Sequence[Pair], most: int) -> Iterator[tuple[list[str], list[str]]]:
    """Tables of origins and destinations that cover the pairs, each with at most `most` places."""
    ends: dict[str, list[str]] = defaultdict(list)
    for origin, destination in pairs:
        ends[origin].append(destination)
    destinations = list(dict.fromkeys(destination for _, destination in pairs))
    for first in range(0, len(destinations), most // 2):
        columns = destinations[first : first + most // 2]
        origins = [origin for origin, own in ends.items() if not set(columns).isdisjoint(own)]
        for start in range(0, len(origins), most - len(columns)):
            yield origins[start : start + most - len(columns)], columns


def _km_off(place: Position, waypoint: _Waypoint) -> float:
    if waypoint.distance is not None:
        return max(waypoint.distance, 0) / 1000
    return great_circle(place[::-1], waypoint.location[::-1]) if waypoint.location else 0.0
