"""A plan as GeoJSON: one collection, in which `kind` tells the features apart."""

import json

from engine.plan import Plan
from engine.report.map.features import features


def written(plan: Plan) -> bytes:
    """What lacks coordinates is there too, with no geometry."""
    collection = {"type": "FeatureCollection", "features": list(features(plan))}
    return json.dumps(collection, ensure_ascii=False).encode()
