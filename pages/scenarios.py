"""Start, open, duplicate and delete scenarios."""

import streamlit as st

from engine.report.style import words
from engine.scenario.editing.template import forest_template, template
from engine.scenario.files.shipped import shipped_scenarios
from engine.workspace.location import risk
from pages.frame import actions, draw, menu, shell

session = shell.enter()
draw.headline("Scenarios")
draw.text("New scenario", "title")
with st.form("new scenario", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
    name = st.text_input("Name", placeholder="Your company", max_chars=150, width=300)
    examples = {f"Example: {words.title(stem.replace('-', ' '))}": path for stem, path in shipped_scenarios().items()}
    templates = {"A minimal template": template, "A template with stands and contracts": forest_template}
    start = st.selectbox("Start from", [*templates, *examples], width=300)
    if st.form_submit_button("Create", type="primary"):
        if start in examples:
            session.later(actions.create_from_example, session, examples[start], name)()
        else:
            session.later(actions.create, session, templates[start](), name, "Started from the template")()
        st.rerun()
    st.page_link(menu.path("files"), label="Or start from a file", icon=":material/upload:")

for deleted, title in ((False, "In this workspace"), (True, "Deleted")):
    entries = [entry for entry in session.entries.values() if entry.deleted == deleted]
    draw.text(title * bool(entries), "title")
    for entry in entries:
        with draw.row(key=f"listed-scenario-{entry.id}"):
            parent = f"Variant of {session.entries[entry.parent].name}. " if entry.parent else ""
            by = f". Deleted by {entry.deleted_by}" * bool(deleted and entry.deleted_by)
            draw.text(f"{parent}Changed {draw.moment(entry.changed)}{by}", "note", lead=entry.name)
            buttons = {
                "Open": session.later(session.open, entry.id, 0, "plan"),
                "Duplicate": session.later(actions.duplicate, session, entry.id),
                "Delete": session.later(actions.delete, session, entry.id),
            }
            if deleted:
                buttons = {"Bring back": session.later(session.workspace.scenarios.bring_back, entry.id)}
            for label, action in buttons.items():
                st.button(label, key=f"{label} {entry.id}", on_click=action)
draw.text(f"Everything is kept in {session.workspace.database.path}", "note")
if advice := risk(session.workspace.database.path):
    draw.notice("warning", advice)
