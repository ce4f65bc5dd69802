"""Polygons and lines on a slide. All of one colour are one shape, so that a deck of thousands stays quick to open."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from engine.report.slides.canvas import Box, Slide, colour, flatten

_FINEST = 0.25  # points


def placed(geometries: Sequence[Any], spot: Callable[[Iterable[float]], tuple[float, float]], box: Box) -> list[Any]:
    """In the slide's points, and cut at the box."""
    moved = shapely.transform(list(geometries), lambda corners: np.array([spot(c) for c in corners]).reshape(-1, 2))
    edges = box.left, box.top, box.left + box.width, box.top + box.height
    return list(shapely.clip_by_rect(shapely.make_valid(shapely.simplify(moved, _FINEST)), *edges))


def discs(spots: Sequence[tuple[float, float]], size: float) -> Any:
    """As one area, because a slide leaves the overlap of two outlines in one shape empty."""
    return shapely.union_all(shapely.buffer(shapely.points(spots), size / 2, quad_segs=3))


def areas(slide: Slide, polygons: Sequence[Any], fill: str, edge: str, name: str) -> None:
    if shape := _freeform(slide, shapely.get_rings(_parts(polygons)), closed=True):
        slide.styled(shape, fill, edge, 0.4).name = name


def lines(slide: Slide, paths: Sequence[Any], code: str, name: str) -> None:
    if shape := _freeform(slide, _parts(paths), closed=False):
        shape.fill.background()
        shape.line.color.rgb, shape.line.width, shape.name = colour(code), Pt(0.7), name
        flatten(shape)


def _parts(geometries: Sequence[Any]) -> Any:
    return shapely.get_parts(shapely.get_parts(list(geometries)))  # a collection may hold multipolygons


def _freeform(slide: Slide, paths: Iterable[Any], *, closed: bool) -> Any:
    """None where there is nothing to draw. The library's builder takes quadratic time, so it only makes the frame."""
    pieces = [(shapely.get_coordinates(path) * Pt(1)).astype(int) for path in paths if not path.is_empty]
    if not pieces:
        return None
    low, high = np.vstack(pieces).min(axis=0), np.vstack(pieces).max(axis=0) + 1
    shape = slide.shapes.build_freeform(*low.tolist()).add_line_segments([high.tolist()]).convert_to_shape()
    (path,) = shape._element.xpath(".//a:path")
    del path[:]
    for first, *rest in ((piece - low).tolist() for piece in pieces):
        steps = "".join(f'<a:lnTo><a:pt x="{x}" y="{y}"/></a:lnTo>' for x, y in rest) + "<a:close/>" * closed
        start = '<a:moveTo><a:pt x="{}" y="{}"/></a:moveTo>'.format(*first)
        path.extend(list(parse_xml(f"<a:path {nsdecls('a')}>{start}{steps}</a:path>")))
    return shape
