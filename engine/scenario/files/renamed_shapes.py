"""A file has each polygon under its site's name, and someone may rename the site in that file."""

from engine.scenario.files.tabular.notes import listed
from engine.scenario.problems import Problem
from engine.scenario.shapes import Shapes
from engine.scenario.sheets import Sheets, names_in, with_shapes


def with_renamed_shapes(sheets: Sheets, shapes: Shapes) -> tuple[Sheets, list[Problem]]:
    """A polygon whose name is gone goes to the one site without a polygon that lies in it, or gets a warning."""
    names = set(names_in(sheets, "sites"))
    gone = [name for name in shapes.sites if name not in names]
    bare = names - shapes.sites.keys()
    moved = _by_position(sheets, shapes, gone, bare) if gone and bare else {}
    sites = shapes.sites | {new: shapes.sites[old] for old, new in moved.items()}
    lost = [name for name in gone if name not in moved]
    advice = f"These have a polygon but are no sites, so the polygon is left out: {listed(lost)}."
    return with_shapes(sheets, sites, shapes.roads), [Problem(advice, minor=True)] if lost else []


def _by_position(sheets: Sheets, shapes: Shapes, gone: list[str], bare: set[str]) -> dict[str, str]:
    import shapely  # rarely needed

    from engine.scenario.files.layers.simplify import stored_polygons

    rows = [row for row in sheets["sites"].values() if row.get("id") in bare]
    rows = [row for row in rows if all(isinstance(row.get(axis), int | float) for axis in ("lat", "lon"))]
    points, moved = shapely.STRtree([shapely.Point(row["lon"], row["lat"]) for row in rows]), {}
    for name, stand in stored_polygons(shapes, gone).items():
        for area in (stand, stand.convex_hull):  # a bent stand's centre lies outside it
            if name not in moved and len(inside := points.query(area, "intersects")) == 1:
                moved[name] = str(rows[inside[0]]["id"])
    return moved
