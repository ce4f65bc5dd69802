"""The company's own PowerPoint template."""

import streamlit as st

from engine.report import files
from engine.scenario import limits
from pages.frame import draw, shell
from pages.views import exports

session = shell.enter()
templates = session.workspace.templates


def use(name: str, content: bytes) -> None:
    files.check_template(content)
    templates.use(name, content)


current = templates.current()
draw.heading(
    f"Slides use {current.name}" if current else "Slides have forestplan's own look",
    f"Added {draw.moment(current.made, current.author)}." if current else "",
)
draw.text(
    "With your company's template, every deck from this workspace has its logo, background, fonts and footer. "
    "Any of your presentations will do: its own slides are left out of the decks.",
    "finding",
)
file = st.file_uploader(
    "A PowerPoint template or presentation",
    ["potx", "pptx", "potm", "pptm"],
    key=f"{current}",
    max_upload_size=limits.TEMPLATE_BYTES // 1_000_000,
)
with st.container(horizontal=True):
    if file:
        st.button("Use this template", type="primary", on_click=session.later(use, file.name, file.getvalue()))
    if current:
        st.button("Use forestplan's own look", on_click=session.later(templates.use, "", None))
if session.planned and (plan := session.plan):
    draw.text(f"Try it on the plan of {session.name}", "title")
    exports.buttons(session, session.planned, plan)
