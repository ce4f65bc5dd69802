"""How careful to be."""

from functools import partial

import streamlit as st

from engine.analysis.caution import Caution
from engine.report.studies import risks
from engine.report.style import words
from engine.scenario.editing.entries import NumberRule
from engine.scenario.sheets import currency_of
from pages.frame import draw, shell
from pages.views import editor, number_input, study_status

session = shell.enter()

_YEARS, _SEEDS = NumberRule(5, 500, whole=True), NumberRule(0, 1_000_000, whole=True)
_SEED_HELP = "The same number draws the same years."

run = study_status.picked(session, Caution)
last = session.workspace.studies.study(run) if run else Caution()
assert isinstance(last, Caution)
with st.container(horizontal=True, vertical_alignment="bottom"):
    field = partial(number_input.field, required=True, width=150)
    years = field("Years to draw", last.years, f"years {last.years}", _YEARS).value
    seed = field("Set of years", last.seed, f"seed {last.seed}", _SEEDS, help=_SEED_HELP).value
    for label, sweep in (("Sweep α and λ", True), ("Stress-test this plan only", False)):
        asked = None if years is None or seed is None else Caution(sweep=sweep, years=int(years), seed=int(seed))
        study_status.start_button(session, label, asked, quiet=not sweep)
study_status.earlier(session, run)
editor.next_step(session)
study_status.show(session, run, "solves")
found = session.workspace.studies.result(run, Caution) if run else None
currency = currency_of(session.workspace.scenarios.content(session.id, run.version).sheets) if run else ""
lead = f"{study_status.made_by(session, run)}. " if run else ""
draw.heading(
    risks.headline(found, currency) if found and found.trials else "How careful should we be?",
    f"{lead}Every plan meets the same drawn years. A bad year is the mean of the worst tenth.",
)
if run and found and found.trials:
    start = session.workspace.runs.get(run.start)
    planned = start.profit if start and not study_status.differs(session, start, run) else None
    draw.text(risks.against_the_plan(found, planned, currency), "finding")
    if missed := risks.missed(found):
        draw.notice("warning", missed)
    for column, name in zip(st.columns(2), ("profit", "lost_demand"), strict=True):
        with column:
            draw.chart(f"{words.title(name)} in each drawn year", risks.spread(found, name, currency))
    draw.bullets(risks.advice(found, currency))
    draw.frame(risks.table(found, currency), "stress")
if found and len(found.cells) > 1:
    for column, name in zip(st.columns(3), ("profit", "worst_profit", "lost_demand"), strict=True):
        with column:
            draw.chart(f"As planned: {words.spoken(name)} ({words.unit(name, currency)})", risks.heat_map(found, name))
    draw.text(
        "Each α and λ plans for its own targets, so the best cell is no advice. * marks a gap wider than asked.", "note"
    )
draw.text(
    "Each year has its own demand, prices and machine rates, drawn from your ranges. Leases, roads, open places, "
    "machines' sites and hired trucks stay as planned, and the rest is planned again for that year.",
    "note",
)
