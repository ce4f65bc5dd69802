"""The options side by side, each against the baseline."""

from html import escape

import streamlit as st

from engine.meeting.agenda import Agenda
from engine.meeting.inputs import are_alike
from engine.meeting.options import Option, is_same
from engine.report.plan.frames import OBJECTIVES
from engine.report.plan.impact import impact
from engine.report.style import scales
from pages.frame import draw
from pages.frame.state import Session


def show(session: Session, agenda: Agenda) -> None:
    with st.container(horizontal=True, wrap=False, gap="xsmall", key="options"):
        for at, option in enumerate(agenda.options):
            with st.container(gap=None, key=f"option-{at}"):
                st.button(
                    draw.markdown_safe(option.label),
                    key=f"option {at}",
                    type="primary" if option is agenda.shown else "secondary",
                    width="stretch",
                    on_click=session.later(session.present, option.key),
                )
                st.html(_card(agenda, option))


def _card(agenda: Agenda, option: Option) -> str:
    base, scenario = agenda.baseline, option.plan.scenario
    comparison, behind = agenda.comparison(option), impact(scenario, option.plan.to_data())
    after = comparison.after
    marks = {
        "✓ Chosen": is_same(option, agenda.chosen),
        "Baseline": option is base,
        "Other inputs": not are_alike(base.plan.scenario, scenario),
    }
    parts = [f'<p class="fp-marks">{" · ".join(mark for mark, holds in marks.items() if holds) or "&nbsp;"}</p>']
    for name in OBJECTIVES:
        scale = scales.scale(name, scenario.currency, (each.objectives for each in agenda.options))
        change = getattr(after, name) - getattr(base.objectives, name)
        verdict = "better" if (change > 0) == (name == "profit") else "worse"
        moved = f"{'▲' if change > 0 else '▼'} {scale.number(abs(change))} {verdict}"
        if comparison.mismatch:
            verdict, moved = "same", "not comparable"
        elif not scale.number(change).strip("0."):
            verdict, moved = "same", "" if option is base else "the same"
        parts.append(
            f'<div data-objective="{name}"><span>{escape(scale.heading)}</span>'
            f'<b>{scale.number(getattr(after, name))}</b> <i class="fp-{verdict}">{moved}</i>'
            f"<span>{escape(', '.join(behind.behind(name)))}</span></div>"
        )
    shown = " fp-shown" * (option is agenda.shown)
    return f'<section class="fp-option{shown}" aria-label="{escape(option.label)}">{"".join(parts)}</section>'
