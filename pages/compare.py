"""Two or more runs side by side."""

import streamlit as st

from pages.frame import draw, shell
from pages.views import compare_view, naming, run_status

desk = shell.enter()
runs = desk.workspace.runs
known = {run.id: run for run in runs.with_plans() if not desk.entries[run.scenario].deleted}
if not desk.compared and desk.planned:  # beside the latest of its parent, or else the run before it
    parent = desk.entries[desk.id].parent
    bases = [run.id for run in known.values() if run.scenario == parent]
    bases += [run.id for run in known.values() if run.scenario == desk.id and run.id < desk.planned.id]
    desk.compared = [*bases[:1], desk.planned.id]
known |= {run.id: run for number in desk.compared if (run := runs.get(number))}
names = {run.id: f"Run {run.id}: {desk.entries[run.scenario].name}, version {run.version}" for run in known.values()}
numbers, chosen = {name: number for number, name in names.items()}, [names[number] for number in desk.compared]
key = desk.watch("compared", chosen, lambda new: setattr(desk, "compared", [numbers[n] for n in new if n in numbers]))
st.multiselect("Runs to compare. The first is the base.", list(numbers), chosen, key=key)
desk.show_in_url(compare="-".join(map(str, desk.compared)))

if (parent := desk.entries[desk.id].parent) and not desk.entries[parent].deleted:
    with draw.row():
        draw.text(f"You are now in the variant {desk.head.name}. Edits and studies apply to it.", "note")
        st.button("Back to the original", on_click=desk.later(desk.open, parent, 0, "plan"), type="tertiary")

plans, holders = {}, {}
for run in (known[number] for number in desk.compared):
    if run.pending:
        run_status.progress(desk, run.id, f" {desk.entries[run.scenario].name}")
    else:
        run_status.ending(run, f"{names[run.id]}: ")
        if plan := runs.plan(run):
            plans[names[run.id]], holders[names[run.id]] = plan, run
if len(plans) > 1:
    closer = compare_view.closely(desk, plans, holders)
    compare_view.show(closer, lambda name: naming.with_exports(desk, holders[name], closer[name], closer), plans)
else:
    draw.headline("Compare runs")
    draw.text("The comparison shows here once two of the chosen runs have a plan. A what-if makes a second.", "note")
