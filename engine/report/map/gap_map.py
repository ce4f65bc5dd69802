"""The map of the places that are cut off from the roads, or far from them."""

from engine.distances.gaps import Gaps
from engine.report.map import sheet_map
from engine.report.map.map_layout import SITE_SIZE, MapLayout, first_view
from engine.report.style import theme
from engine.scenario.problems import shown
from engine.scenario.sheets import Sheets, shapes_of

CUT_OFF, FAR = "Cut off", "Far from any road"
STYLES = {CUT_OFF: (theme.ORANGE, "×"), FAR: (theme.BLUE, "!")}  # a colour and a mark


def layout(sheets: Sheets, gaps: Gaps) -> MapLayout | None:
    """The other places are grey dots. None where no place is marked."""
    kinds = {shown(name): (FAR, f"{km:,.1f} km from the nearest road") for name, km in gaps.far.items()}
    kinds |= {shown(name): (CUT_OFF, "Cut off from the other places") for name in gaps.cut_off}
    marked, others = [], []
    for point in (point for point in sheet_map.points_in(sheets, ()) if point.shape != "home"):
        if point.name in kinds:
            kind, note = kinds[point.name]
            marked.append(point._replace(colour=STYLES[kind][0], mark=STYLES[kind][1], note=note, size=SITE_SIZE))
        else:
            others.append(point._replace(size=9))
    if not marked:
        return None
    return MapLayout(first_view([*marked, *others]), marked, others, names_all=True, shapes=shapes_of(sheets))
