"""The sidebar of every page: the scenario, undo, the page's own controls, and Solve."""

from collections import Counter
from collections.abc import Callable

import streamlit as st

from engine.report.style import words
from pages.frame import actions, draw, menu
from pages.frame.state import Desk


def show(desk: Desk, controls: Callable[[Desk], None]) -> None:
    with st.sidebar:
        _scenario(desk)
        _undo(desk)
        controls(desk)
        with st.container(key="solve-bar"):
            st.button(
                "Solve",
                type="primary",
                width="stretch",
                on_click=desk.later(actions.solve, desk),
                disabled=bool(desk.content.errors or (desk.run and desk.run.pending)),
            )


def checklist(desk: Desk) -> None:
    """The data pages, with what each holds or lacks."""
    errors, warnings = (Counter(map(menu.page_of, found)) for found in (desk.content.errors, desk.content.warnings))
    with st.container(key="checklist", gap=None):
        for page, (title, sheets) in menu.DATA.items():
            icon, state = "check", f" · {len(desk.sheets[sheets[0]]):,}" * (page != "settings")
            if errors[page]:
                icon, state = "error", f" · :red[**{words.count(errors[page], 'error')}**]"
            elif warnings[page]:
                icon, state = "warning", f" · :orange[{words.count(warnings[page], 'warning')}]"
            st.page_link(menu.path(page), label=title + state, icon=f":material/{icon}:")


def _scenario(desk: Desk) -> None:
    names = {entry.name: entry.id for entry in desk.entries.values() if not entry.deleted or entry.id == desk.id}
    key = desk.watch("scenario", desk.name, lambda name: desk.later(desk.open, names.get(name, desk.id))())
    st.selectbox("Scenario", list(names), list(names).index(desk.name), key=key, label_visibility="collapsed")


def _undo(desk: Desk) -> None:
    head, scenarios = desk.head, desk.workspace.scenarios
    with draw.row():
        st.button(
            "Undo",
            icon=":material/undo:",
            type="tertiary",
            disabled=head.origin == 1,
            on_click=desk.later(actions.undo, desk),
        )
        st.button(
            "Redo",
            icon=":material/redo:",
            type="tertiary",
            disabled=head.redo is None,
            on_click=desk.later(scenarios.redo, desk.id, head.number),
        )
        draw.text("Not saved" if desk.unsaved else f"Saved as version {head.number}", "saved")
