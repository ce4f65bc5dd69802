"""A plan's obligations, and its roads, terminals and trains."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from engine.plan import Plan
from engine.report.plan import network, obligations
from engine.report.plan.topic import Topic
from pages.frame import draw
from pages.views import plan_parts


def views(plan: Plan) -> dict[str, Callable[[Plan], None]]:
    """The tabs that the scenario has a use for."""
    found = {"Obligations": list(obligations.topics(plan)), "Network": list(network.topics(plan))}
    return {name: partial(_show, topics=topics) for name, topics in found.items() if topics}


def _show(plan: Plan, topics: list[Topic]) -> None:
    named = {topic.title: topic for topic in topics}
    with draw.row():
        sentence = st.container()
        topic = named[plan_parts.choice(list(named))]
    with sentence:
        draw.text(topic.finding, "finding")
    if topic.title == obligations.QUOTAS:
        _quotas(plan, topic)
    else:
        plan_parts.figures(topic, plan.scenario)


def _quotas(plan: Plan, topic: Topic) -> None:
    draw.wordy(topic.table, "quotas")
    draw.text(topic.note, "note")
    if repeated := {quota.id: quota for quota, uses in obligations.uses(plan).items() if uses[1:]}:
        name = next(iter(repeated))
        if len(repeated) > 1:
            name = st.selectbox("Quota", list(repeated), label_visibility="collapsed", width=300)
        draw.chart(f"{name}, by period", obligations.by_period(plan, repeated[name]))
        plan_parts.detail(topic)
