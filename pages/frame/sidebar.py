"""The sidebar of every page: the scenario, undo, the page's own controls, and Solve."""

from collections import Counter
from collections.abc import Callable

import streamlit as st

from engine.report.style import words
from engine.scenario.sheets import RECORDS
from pages.frame import actions, draw, menu
from pages.frame.state import Session


def show(session: Session, controls: Callable[[Session], None]) -> None:
    with st.sidebar:
        _scenario(session)
        _undo(session)
        controls(session)
        with st.container(key="solve-bar"):
            st.button(
                "Solve",
                type="primary",
                width="stretch",
                on_click=session.later(actions.solve, session),
                disabled=bool(session.content.errors or (session.run and session.run.pending)),
            )


def checklist(session: Session) -> None:
    """The data pages, with what each holds or lacks. One that a simple company does not need is listed once used."""
    errors, warnings = (
        Counter(map(menu.page_of, found)) for found in (session.content.errors, session.content.warnings)
    )
    with st.container(key="checklist", gap=None):
        for page, (title, sheets) in menu.DATA.items():
            if RECORDS[sheets[0]].ADVANCED and not session.sheets[sheets[0]] and page != session.page:
                continue
            rows = len(session.sheets[sheets[0]]) + len(session.sheets["terminals"]) * (page == "plants")
            icon, state = "check", f" · {rows:,}" * (page != "settings")
            if errors[page]:
                icon, state = "error", f" · :red[**{words.count(errors[page], 'error')}**]"
            elif warnings[page]:
                icon, state = "warning", f" · :orange[{words.count(warnings[page], 'warning')}]"
            st.page_link(menu.path(page), label=title + state, icon=f":material/{icon}:")


def _scenario(session: Session) -> None:
    names = {entry.name: entry.id for entry in session.entries.values() if not entry.deleted or entry.id == session.id}
    key = session.watch(
        "scenario", session.name, lambda name: session.later(session.open, names.get(name, session.id))()
    )
    st.selectbox("Scenario", list(names), list(names).index(session.name), key=key, label_visibility="collapsed")


def _undo(session: Session) -> None:
    head, scenarios = session.head, session.workspace.scenarios
    with draw.row():
        st.button(
            "Undo",
            icon=":material/undo:",
            type="tertiary",
            disabled=head.origin == 1,
            on_click=session.later(actions.undo, session),
        )
        st.button(
            "Redo",
            icon=":material/redo:",
            type="tertiary",
            disabled=head.redo is None,
            on_click=session.later(scenarios.redo, session.id, head.number),
        )
        state = "View only, version" if session.is_viewer else "Saved as version"
        draw.text("Not saved" if session.unsaved else f"{state} {head.number}", "saved")
