"""A server on loopback that answers as OSRM's table service is documented to."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from engine.scenario.lanes import great_circle


class Osrm(ThreadingHTTPServer):
    """A way is twice the straight line, and 1 km more northwards. Every place is 100 m from its road."""

    most = 100
    islands = off_road = ()  # latitudes

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url, self.requests, self.canned = f"http://127.0.0.1:{self.server_port}", [], []

    def answer(self, address):
        parts = urlsplit(address)
        points = [tuple(map(float, pair.split(",")))[::-1] for pair in parts.path.rpartition("/")[2].split(";")]
        query = parse_qs(parts.query)
        if len(points) > self.most:
            return 400, {"code": "TooBig", "message": "Too many table coordinates"}
        if any(lat in self.off_road for lat, _ in points):
            return 400, {"code": "NoSegment", "message": "Could not find a matching segment"}
        ends = {name: [points[int(n)] for n in query[name][0].split(";")] for name in ("sources", "destinations")}
        table = [[self.metres(a, b) for b in ends["destinations"]] for a in ends["sources"]]
        waypoints = {name: [{"location": at[::-1], "distance": 100} for at in own] for name, own in ends.items()}
        return 200, {"code": "Ok", {"distance": "distances"}[query["annotations"][0]]: table, **waypoints}

    def metres(self, a, b):
        return None if {a[0], b[0]} & set(self.islands) else 2000 * great_circle(a, b) + 1000 * (b[0] > a[0])


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        status, body = self.server.canned.pop(0) if self.server.canned else self.server.answer(self.path)
        self.send_response(status)
        self.send_header("Retry-After", "0")
        self.send_header("Location", f"{self.server.url}/moved")
        self.end_headers()
        self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

    def log_message(self, *_):
        pass


@contextmanager
def running_osrm():
    with Osrm() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
