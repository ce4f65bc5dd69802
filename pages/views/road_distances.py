"""Measuring the lanes by road, and the places that the roads do not reach."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from engine.distances import gaps, measuring
from engine.distances.gaps import Gaps, Pair
from engine.distances.measuring import Measured, Progress, Wanted
from engine.distances.router import Router
from engine.report import road_findings
from engine.report.map import gap_map, map_symbols
from engine.report.style import words
from engine.scenario import ScenarioError
from engine.scenario.editing.edits import Edit
from engine.scenario.problems import refusal
from engine.workspace.content import Content
from pages.frame import draw, visitor
from pages.frame.state import Session
from pages.views import maps

_LAYER, _ROUTER = "A layer of roads", "A routing server (OSRM)"

Source = tuple[str, Callable[[Wanted, Progress], Measured]]  # its name, and what measures


def show(session: Session) -> None:
    scenario = session.content.scenario
    with draw.row():
        help = "Fills in each lane's km from your road layer, OpenStreetMap or a routing server."
        if st.button("Distances by road", icon=":material/route:", help=help, disabled=session.is_viewer):
            _dialog(session)
        if scenario and (found := road_findings.sources(scenario)):
            draw.text(found, "note")
    if scenario:
        left = gaps.stored_gaps(session.sheets, scenario)
        if doubts := list(road_findings.doubts(left, scenario)):
            _gaps(session, left, doubts)


def _gaps(session: Session, left: Gaps, doubts: Sequence[str]) -> None:
    layout = gap_map.layout(session.sheets, left)
    said, drawn = st.columns(2) if layout else (st.container(), None)
    with said:
        draw.notice("warning", f"{words.count(len(doubts), 'warning')} from measuring", items=doubts)
        with st.container(horizontal=True):
            if left.no_route:
                close = session.later(session.change, session.id, partial(_closed, left.no_route, closed=True))
                st.button(f"Close {words.count(len(left.no_route), 'lane')} with no route", on_click=close)
            if left.reachable:
                reopen = session.later(session.change, session.id, partial(_closed, left.reachable, closed=False))
                st.button(f"Open {words.count(len(left.reachable), 'lane')} with a route", on_click=reopen)
            st.button("Mark as checked", on_click=session.later(session.change, session.id, _checked))
    if layout and drawn:
        with drawn:
            maps.show(layout, "The places that are cut off from the roads, or far from them", (480, 390))
            styles = gap_map.STYLES.items()
            maps.legend({name: map_symbols.marker("site", colour, mark=mark) for name, (colour, mark) in styles}, ())


def _closed(pairs: Sequence[Pair], content: Content, *, closed: bool) -> Edit:
    note = f"Lanes: closed {len(pairs):,} with no route" if closed else f"Lanes: opened {len(pairs):,} with a route"
    return Edit(measuring.with_closed(content.sheets, pairs, closed=closed), note)


def _checked(content: Content) -> Edit:
    return Edit(gaps.with_gaps(content.sheets, Gaps()), "Marked the warnings from measuring as checked")


@st.dialog("Distances by road", width="medium")
def _dialog(session: Session) -> None:
    visitor.recheck()
    scenarios = session.workspace.scenarios
    try:
        asked = _wanted(scenarios.content(session.id, scenarios.head(session.id).number))
        draw.text(f"{words.count(len(asked.pairs), 'lane')} to measure. A km or cost that you typed is kept.", "note")
        is_layer = st.radio("Measure with", [_LAYER, _ROUTER], horizontal=True) == _LAYER
        source = _layer() if is_layer else _router()
        if not st.button("Measure", type="primary", disabled=is_layer and not source):
            return
        if not source:
            raise refusal("Enter the server's address.")
        bar = st.progress(0.0, "Starting")
        try:
            found = source[1](asked, lambda share, step: bar.progress(share, draw.markdown_safe(step)))
        finally:
            bar.empty()
    except ScenarioError as error:
        draw.notice("error", "Nothing is measured.", items=error.problems)
        return
    session.later(session.change, session.id, partial(_measured, asked, found, source[0]))()
    st.rerun()


def _wanted(content: Content) -> Wanted:
    if content.scenario is None:
        raise refusal("The scenario has errors, so its lanes are not known yet. Correct them first.")
    return measuring.wanted(content.scenario)


def _measured(asked: Wanted, found: Measured, name: str, newest: Content) -> Edit:
    if _wanted(newest) != asked:
        raise refusal("The places were changed elsewhere while their lanes were measured. Measure again.")
    done = measuring.filled(newest.sheets, asked, found)
    return Edit(gaps.with_gaps(done.sheets, done.gaps), f"{road_findings.outcome(done)}, with {name}")


def _layer() -> Source | None:
    from engine.distances import network  # GDAL is slow to import
    from pages.views import road_upload

    found = road_upload.roads()
    return found and (found[0], partial(network.measure, found[1]))


def _router() -> Source | None:
    address = st.text_input("The server's address", placeholder="http://localhost:5000")
    draw.notice("info", road_findings.LEAVES_THE_MACHINE.format("that server"))
    if not address.strip():
        return None
    router = Router(address)
    return router.host, router.measure
