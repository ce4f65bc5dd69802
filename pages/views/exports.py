"""A plan's two buttons: its workbook and its slides."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from engine.meeting.briefings import briefing
from engine.plan import Plan
from engine.report import files
from engine.workspace.runs import Run
from pages.frame import draw
from pages.frame.state import Session


def buttons(
    session: Session, run: Run, plan: Plan, rivals: Mapping[str, Plan] | None = None, scenario: int = 0, label: str = ""
) -> None:
    """`scenario` is the one whose options and choice go with it, where that is not the run's own.

    The files are named after the option's `label`, or else the run.
    """
    workspace, owner = session.workspace, session.entries[scenario or run.scenario]
    name = f"{owner.name[:50]}, {label or f'run {run.id}'}"

    def made(suffix: str) -> bytes:
        return files.written(briefing(workspace, run, plan, rivals, scenario), suffix, workspace.templates.content())

    with st.container(horizontal=True, wrap=False, width="content", key="exports"):
        for kind, suffix in (("Excel", ".xlsx"), ("Slides", ".pptx")):
            draw.download(kind, partial(made, suffix), name + suffix, quiet=False)
