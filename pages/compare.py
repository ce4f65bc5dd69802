"""Two or more runs side by side."""

import streamlit as st

from engine.plan import Plan
from pages.frame import draw, shell
from pages.views import compare_view, naming, run_status

session = shell.enter()
runs = session.workspace.runs
known = {run.id: run for run in runs.with_plans() if not session.entries[run.scenario].deleted}
if not session.compared and session.planned:  # beside the latest of its parent, or else the run before it
    parent = session.entries[session.id].parent
    bases = [run.id for run in known.values() if run.scenario == parent]
    bases += [run.id for run in known.values() if run.scenario == session.id and run.id < session.planned.id]
    session.compared = [*bases[:1], session.planned.id]
known |= {run.id: run for number in session.compared if (run := runs.get(number))}
names = {run.id: f"Run {run.id}: {session.entries[run.scenario].name}, version {run.version}" for run in known.values()}
numbers, chosen = {name: number for number, name in names.items()}, [names[number] for number in session.compared]
key = session.watch(
    "compared", chosen, lambda new: setattr(session, "compared", [numbers[n] for n in new if n in numbers])
)
st.multiselect("Runs to compare. The first is the base.", list(numbers), chosen, key=key)
session.show_in_url(compare="-".join(map(str, session.compared)))

if (parent := session.entries[session.id].parent) and not session.entries[parent].deleted:
    with draw.row():
        draw.text(f"You are now in the variant {session.head.name}. Edits and studies apply to it.", "note")
        st.button("Back to the original", on_click=session.later(session.open, parent, 0, "plan"), type="tertiary")

plans: dict[str, Plan] = {}
holders = {}
for run in (known[number] for number in session.compared):
    if run.pending:
        run_status.progress(session, run.id, f" {session.entries[run.scenario].name}", next(iter(plans.values()), None))
    else:
        run_status.ending(run, f"{names[run.id]}: ")
        if plan := runs.plan(run):
            plans[names[run.id]], holders[names[run.id]] = plan, run
if len(plans) > 1:
    closer = compare_view.closely(session, plans, holders)
    compare_view.show(closer, lambda name: naming.with_exports(session, holders[name], closer[name], closer), plans)
else:
    draw.headline("Compare runs")
    draw.text("The comparison shows here once two of the chosen runs have a plan. A what-if makes a second.", "note")
