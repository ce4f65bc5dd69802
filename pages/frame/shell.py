"""What surrounds every page."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

from engine.workspace.database import ViewOnlyError, WorkspaceError
from pages.frame import corner, draw, gate, menu, sidebar, state
from pages.frame.state import Session


def run() -> None:
    page, user, session = _navigate(), gate.admitted(), state.session()
    if user is None:
        del st.session_state["session"]  # with whatever was just pressed
        return
    with session.lock:
        try:
            session.sync(page.url_path or "plan", user)
            if session.next_page not in ("", session.page):
                st.switch_page(menu.path(session.next_page))
            session.next_page = ""
            try:
                page.run()
            except ViewOnlyError as error:
                draw.notice("info", "The rest of this page needs a solve.", str(error))
            session.remember()
            session.write_url()
            corner.show(session, user)
        except WorkspaceError as error:
            draw.headline("The workspace cannot be used")
            draw.notice("error", str(error), "Your last edit waits in this tab: keep it open." * bool(session.unsaved))
            st.button("Try again")


def enter(controls: Callable[[Session], None] | None = sidebar.checklist) -> Session:
    """Every page calls this first. A fresh server runs a deep link's page without app.py: start again through it."""
    if "navigated" not in st.session_state:
        _navigate()
        st.rerun()
    session = state.session()
    if controls:
        sidebar.show(session, controls)
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        _notices(session)
        if session.questions:
            st.dialog(session.questions[0].title, dismissible=False)(_ask)(session)
    return session


def _navigate() -> Page:
    st.set_page_config(page_title="forestplan", layout="wide", initial_sidebar_state=320)
    st.html(Path(__file__).with_name("style.css"))
    scripts = (Path(__file__).with_name(name).read_text("utf-8") for name in ("history.html", "clicks.html"))
    st.html("".join(scripts), unsafe_allow_javascript=True)
    st.session_state["navigated"] = True
    sections = {
        section: [st.Page(menu.path(name), title=title) for name, title in pages.items()]
        for section, pages in menu.SECTIONS.items()
    }
    # A default page answers at / only, so the plan is listed twice.
    sections[""].append(st.Page(menu.path("plan"), title="Plan", url_path="home", default=True, visibility="hidden"))
    return st.navigation(sections, position="top")


def _notices(session: Session) -> None:
    if session.unsaved:
        with draw.row():
            draw.notice("error", "Your last edit is not saved.", f"{session.save_error} The edit waits in this tab.")
            st.button("Try again")
    if session.entries[session.id].deleted:
        with draw.row():
            draw.notice("warning", "This scenario has been deleted.", "Edits to it are still saved.")
            st.button("Bring it back", on_click=session.later(session.workspace.scenarios.bring_back, session.id))
    for lead, words in session.messages:
        draw.notice("error", lead, words[:2000])
    session.messages.clear()


def _ask(session: Session) -> None:
    if not session.questions:
        st.rerun()
    question = session.questions[0]
    draw.bullets(question.lines)
    answers = {question.yes: question.action} | dict([question.other] if question.other else [])
    with st.container(horizontal=True):
        for label, action in (answers | {"Leave it as it is": lambda: None}).items():
            key = f"answer {id(question)} {label}"  # or a double click would answer the next question too
            if st.button(label, key=key, type="primary" if label in answers else "secondary"):
                session.questions.popleft()
                session.later(action)()
                st.rerun()
