"""The options side by side, each against the baseline."""

from html import escape

import streamlit as st

from engine.meeting.agenda import Agenda
from engine.meeting.inputs import are_alike
from engine.meeting.options import Option, is_same
from engine.report.plan import overview
from engine.report.plan.frames import OBJECTIVES
from engine.report.plan.impact import impact
from engine.report.style import scales
from pages.frame import draw
from pages.frame.state import Session

MOST_CARDS = 4


def show(session: Session, agenda: Agenda) -> None:
    """A card each while they fit, and otherwise a row each. The row on screen never scrolls out of view."""
    as_rows = len(agenda.options) > MOST_CARDS
    with st.container(horizontal=not as_rows, wrap=as_rows, gap="xsmall", key="rows" if as_rows else "options"):
        if as_rows:
            headings = (escape(_scale(agenda, name, agenda.baseline).heading) for name in OBJECTIVES)
            st.html(f'<div class="fp-headings"><p></p>{"".join(f"<p>{text}</p>" for text in headings)}</div>')
        for at, option in enumerate(agenda.options):
            with st.container(horizontal=as_rows, wrap=not as_rows, gap=None, key=f"option-{at}"):
                st.button(
                    draw.markdown_safe(option.label),
                    key=f"option {at}",
                    type="primary" if option is agenda.shown else "secondary",
                    width="stretch",
                    wrap=True,
                    on_click=session.later(session.present, option.key),
                )
                st.html(_card(agenda, option))


def single(agenda: Agenda) -> None:
    """With nothing to set beside it, a plan has room for its key figures too."""
    plan, shown = agenda.shown.plan, agenda.shown
    scaled = ((name, _scale(agenda, name, shown)) for name in OBJECTIVES)
    cards = [draw.Card(scale.heading, scale.number(getattr(shown.objectives, name))) for name, scale in scaled]
    draw.cards([*cards, *(draw.Card(f.label, f.shown, f.unit) for f in overview.figures(plan))])


def _scale(agenda: Agenda, name: str, option: Option) -> scales.Scale:
    return scales.scale(name, option.plan.scenario.currency, (each.objectives for each in agenda.options))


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
        scale = _scale(agenda, name, option)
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
