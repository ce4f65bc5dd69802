"""Small layers in each format, as GDAL writes them."""

import io
import json
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import shapely
from pyogrio import raw
from pyproj import Transformer

STANDS = [shapely.box(23.999, 61.499, 24.001, 61.501), shapely.box(24.099, 61.519, 24.101, 61.521)]
COLUMNS = {"id": ["A", "B"], "volume": [150, 200]}


def projected(geometries, system):
    return shapely.transform(
        geometries, Transformer.from_crs(4326, system, always_xy=True).transform, interleaved=False
    )


def write(path, geometries=STANDS, columns=COLUMNS, system="EPSG:3067", **options):
    values = [np.array(own, dtype=object if isinstance(own[0], str) else None) for own in columns.values()]
    shapes = shapely.to_wkb(projected(geometries, system))
    options |= {"driver": "OpenFileGDB"} if path.suffix == ".gdb" else {}
    raw.write(path, shapes, values, list(columns), geometry_type=geometries[0].geom_type, crs=system, **options)
    return path


def files(name, *arguments, **options):
    """What GDAL writes for a file of this name, by each file's path."""
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, name), *arguments, **options)
        found = (path for path in sorted(Path(folder).rglob("*")) if path.is_file())
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def zipped(members, without=()):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            if not name.endswith(without):
                archive.writestr(name, content)
    return packed.getvalue()


def geojson(geometries=STANDS, columns=COLUMNS, **more):
    rows = [{name: own[at] for name, own in columns.items()} for at in range(len(geometries))]
    features = [
        {"type": "Feature", "properties": row, "geometry": shape and shape.__geo_interface__}
        for row, shape in zip(rows, geometries, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **more}).encode()


def named(system):
    return {"type": "name", "properties": {"name": system}}
