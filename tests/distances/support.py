"""The sample scenario and its roads."""

import json

from engine.scenario import load
from tests.support import ROOT

IMPORTS = ROOT / "tests" / "data" / "imports"
SOURCE, ROADS = IMPORTS / "base-lanes.yaml", IMPORTS / "roads-a.geojson"
BASE = load(SOURCE)


def without_the_spur():
    """The roads, with B's spur starting 500 m from the others."""
    data = json.loads(ROADS.read_bytes())
    data["features"][2]["geometry"]["coordinates"][0][0] += 0.01
    return json.dumps(data).encode()
