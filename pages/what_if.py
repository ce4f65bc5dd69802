"""Change one thing, and see what it does to the plan."""

import streamlit as st

from engine.report.studies import comparing
from engine.scenario import ScenarioError
from engine.scenario.editing.differences import differences
from pages.frame import actions, draw, shell
from pages.views import editor, what_if_form

desk = shell.enter()
draw.headline("What if…")
editor.next_step(desk)
if (scenario := desk.content.scenario) and (asked := what_if_form.ask(scenario)):
    try:
        changes = differences(scenario, asked[0](scenario))
    except ScenarioError as error:
        draw.notice("error", "This change cannot be made.", items=error.problems)
    else:
        with st.container(horizontal=True):
            variant, here = (desk.later(do, desk, *asked) for do in (actions.try_what_if, actions.apply_what_if))
            st.button("Solve as a variant and compare", type="primary", on_click=variant, disabled=not changes)
            st.button(f"Change {draw.markdown_safe(desk.name)} itself", on_click=here, disabled=not changes)
        draw.frame(comparing.inputs(changes), "changes", "What will change", "Nothing: the scenario is like this now.")
