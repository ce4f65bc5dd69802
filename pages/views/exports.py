"""A plan's buttons: its workbook, its slides, and a pack for each reader."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from engine.meeting.briefings import briefing
from engine.plan import Plan
from engine.report import files
from engine.report.packs import Pack
from engine.workspace.runs import Run
from pages.frame import draw
from pages.frame.state import Session

_PACKS: dict[Pack, tuple[str, str]] = {
    "board": ("For the board", "The answer, the money, the cut, obligations, options, risks and the year"),
    "crew": ("For the crews", "A page each, in working order. No prices or costs."),
    "haulier": ("For the hauliers", "Loads by period, with km and coordinates. No prices or costs."),
}


def buttons(
    session: Session, run: Run, plan: Plan, rivals: Mapping[str, Plan] | None = None, scenario: int = 0, label: str = ""
) -> None:
    """`scenario` is the one whose options and choice go with it, where that is not the run's own.

    The files are named after the option's `label`, or else the run. A label may speak of money, so it is on no
    pack but the board's.
    """
    workspace, owner = session.workspace, session.entries[scenario or run.scenario]
    plain = f"{owner.name[:50]}, run {run.id}"
    name = f"{owner.name[:50]}, {label}" if label else plain

    def made(suffix: str, pack: Pack | None = None) -> bytes:
        found = briefing(workspace, run, plan, rivals, scenario)
        return files.written(found, suffix, workspace.templates.content(), pack)

    with st.container(horizontal=True, wrap=False, width="content", key="exports"):
        for kind, suffix in (("Excel", ".xlsx"), ("Slides", ".pptx")):
            draw.download(kind, partial(made, suffix), name + suffix, quiet=False)
        with st.popover("Packs", width="content"):
            for pack, (reader, holds) in _PACKS.items():
                stem = name if pack == "board" else plain
                with st.container(gap=None):
                    draw.download(reader, partial(made, ".xlsx", pack), f"{stem}, {pack} pack.xlsx")
                    draw.text(holds, "note")
