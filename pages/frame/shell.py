"""What surrounds every page."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

from engine.workspace.database import WorkspaceError
from pages.frame import draw, gate, menu, sidebar, state
from pages.frame.state import Desk


def run() -> None:
    page, user, desk = _navigate(), gate.admitted(), state.desk()
    if user is None:
        del st.session_state["desk"]  # with whatever was just pressed
        return
    with desk.lock:
        try:
            desk.sync(page.url_path or "plan", user)
            if desk.next_page not in ("", desk.page):
                st.switch_page(menu.path(desk.next_page))
            desk.next_page = ""
            page.run()
            desk.write_url()
            gate.account(user)
        except WorkspaceError as error:
            draw.headline("The workspace cannot be used")
            draw.notice("error", str(error), "Your last edit waits in this tab: keep it open." * bool(desk.unsaved))
            st.button("Try again")


def enter(controls: Callable[[Desk], None] | None = sidebar.checklist) -> Desk:
    """Every page calls this first. A fresh server runs a deep link's page without app.py: start again through it."""
    if "navigated" not in st.session_state:
        _navigate()
        st.rerun()
    desk = state.desk()
    if controls:
        sidebar.show(desk, controls)
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        _notices(desk)
        if desk.questions:
            st.dialog(desk.questions[0].title, dismissible=False)(_ask)(desk)
    return desk


def _navigate() -> Page:
    st.set_page_config(page_title="forestplan", layout="wide", initial_sidebar_state=320)
    st.html(Path(__file__).with_name("style.css"))
    st.html(Path(__file__).with_name("history.html"), unsafe_allow_javascript=True)
    st.session_state["navigated"] = True
    sections = {
        section: [st.Page(menu.path(name), title=title) for name, title in pages.items()]
        for section, pages in menu.SECTIONS.items()
    }
    # A default page answers at / only, so the plan is listed twice.
    sections[""].append(st.Page(menu.path("plan"), title="Plan", url_path="home", default=True, visibility="hidden"))
    return st.navigation(sections, position="top")


def _notices(desk: Desk) -> None:
    if desk.unsaved:
        with draw.row():
            draw.notice("error", "Your last edit is not saved.", f"{desk.save_error} The edit waits in this tab.")
            st.button("Try again")
    if desk.entries[desk.id].deleted:
        with draw.row():
            draw.notice("warning", "This scenario has been deleted.", "Edits to it are still saved.")
            st.button("Bring it back", on_click=desk.later(desk.workspace.scenarios.bring_back, desk.id))
    for lead, words in desk.messages:
        draw.notice("error", lead, words[:2000])
    desk.messages.clear()


def _ask(desk: Desk) -> None:
    if not desk.questions:
        st.rerun()
    question = desk.questions[0]
    draw.bullets(question.lines)
    with st.container(horizontal=True):
        yes, no = st.button(question.yes, type="primary"), st.button("Leave it as it is")
    if yes or no:
        desk.questions.popleft()
        desk.later(question.action if yes else lambda: None)()
        st.rerun()
