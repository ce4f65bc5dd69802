"""Why demand is lost, what a lease is worth, where the money is made, and what one more would add."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from engine.analysis.why.break_evens import MOST_SITES, Lease
from engine.analysis.why.explain import Answers, Explain, Question
from engine.analysis.why.margins import margins
from engine.analysis.why.proofs import Proof
from engine.analysis.why.shortfalls import Shortfall, is_slight, losses, total
from engine.meeting.answers import answers_about
from engine.meeting.variants import WhatIf
from engine.plan import Plan
from engine.report.plan import findings
from engine.report.plan import margins as margin_tables
from engine.report.studies import reasons
from engine.scenario.editing import what_ifs
from engine.scenario.editing.differences import differences
from engine.scenario.editing.patches import patched
from engine.workspace.runs import Run
from pages.frame import draw
from pages.frame.state import Session
from pages.views import exports, study_status, variants
from pages.views.plan_parts import bars

_MOST_BARS = 15


def show(session: Session, run: Run, plan: Plan) -> None:
    found = answers_about(session.workspace, session.id, plan)
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        _status(session)
        if not _is_current(session, plan):
            draw.notice("warning", "This plan is out of date.", "Press Solve, and ask about the new one.")
    views: dict[str, Callable[[Session, Plan, Answers], None]] = {
        "Why is demand lost?": _shortfalls,
        "Why this site?": _leases,
        "Where is the money made?": _margins,
        "What is one more worth?": _levers,
    }
    tabs, basis = st.tabs(list(views), key="question", on_change="rerun", bind="query-params"), ""
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                view(session, plan, found)
            basis = "" if view is _margins else reasons.basis(found, plan.scenario.currency)
    with draw.row():
        draw.text(f"{study_status.made_by(session, run)}. {basis}", "note")
        exports.buttons(session, run, plan)


def empty(session: Session, run: Run, plan: Plan) -> None:
    """Above a plan that delivers nothing. The search for its causes starts by itself."""
    study, latest = Explain(questions=("shortfalls",)), study_status.latest(session, Explain)
    found = answers_about(session.workspace, session.id, plan).shortfalls
    if found is None and not (latest and latest.id > run.id):
        session.workspace.runs.submit(session.id, run.id, study, run.version)
    draw.notice("warning", "The plan delivers nothing.", "" if found else "Why, at the top, gives the causes.")
    _status(session)
    _causes(session, plan, found or ())


def _status(session: Session) -> None:
    run = study_status.latest(session, Explain)
    if run and run.pending:
        study_status.progress(session, run, "steps")
    elif run and run.state == "failed":
        draw.notice("error", "The last question could not be answered.", run.message)


def _is_current(session: Session, plan: Plan) -> bool:
    return bool(session.content.scenario and not differences(plan.scenario, session.content.scenario))


def _ask(
    session: Session, found: Answers, label: str, question: Question | None, *sites: str, quiet: bool = False
) -> None:
    """Of the plan's own version, whatever has been edited since."""
    run, latest = session.planned, study_status.latest(session, Explain)
    assert run is not None
    study = question and Explain(questions=(question,), sites=sites, closer_data=found.closer_data)
    st.button(
        label,
        type="secondary" if quiet else "primary",
        disabled=study is None or bool(latest and latest.pending),
        on_click=session.later(session.workspace.runs.submit, session.id, run.id, study, run.version),
    )


def _tried(session: Session, lead: str, text: str, what_if: WhatIf, name: str, proof: Proof | None, key: str) -> None:
    """An answer from an older release has no proof."""
    with draw.row(key=f"listed-{key}"):
        draw.text(text, "note", lead)
        st.button(
            "Try it",
            key=f"try {key}",
            help=None if proof else "The plan behind this answer was not kept. Ask the question again.",
            on_click=session.later(variants.open_proof, session, session.planned, what_if, name, proof),
            disabled=proof is None,
        )


def _shortfalls(session: Session, plan: Plan, found: Answers) -> None:
    if not losses(plan):
        draw.headline("All demand is met")
        return
    if found.shortfalls is None:
        draw.headline(findings.demand(plan).removesuffix("."))
    else:
        draw.headline(reasons.shortfall_headline(found.shortfalls, plan.scenario))
    has_proofs = all(cause.proof for shortfall in found.shortfalls or () for cause in shortfall.causes)
    is_worth_asking = not all(is_slight(lost, total(plan, name, "target")) for name, lost in losses(plan).items())
    if is_worth_asking and not (found.shortfalls and found.shortfalls[0].is_done and has_proofs):
        with draw.row():
            _ask(session, found, "Find the causes", "shortfalls")
            draw.text("Each possible cause is lifted in turn, and named only if deliveries then rise.", "note")
    _causes(session, plan, found.shortfalls or ())
    if found.shortfalls is None:
        for product, lost in losses(plan).items():
            unexplained = Shortfall(product=product, target=total(plan, product, "target"), lost=lost)
            remark = reasons.remark(unexplained, plan.scenario) * is_slight(lost, unexplained.target)
            draw.text(f"{reasons.loss(unexplained, plan.scenario)} {remark}", "finding")


def _causes(session: Session, plan: Plan, shortfalls: Sequence[Shortfall]) -> None:
    scenario = plan.scenario
    for at, shortfall in enumerate(shortfalls):
        draw.text(f"{reasons.loss(shortfall, scenario)} {reasons.remark(shortfall, scenario)}", "finding")
        for number, cause in enumerate(shortfall.causes):
            limit, trial = (say(cause, shortfall.product, scenario) for say in (reasons.limit, reasons.trial))
            what_if = partial(patched, patches=cause.patches)
            _tried(session, f"{limit}.", trial, what_if, f"With {cause.change}", cause.proof, f"cause-{at}-{number}")


def _leases(session: Session, plan: Plan, found: Answers) -> None:
    known, currency = {lease.site: lease for lease in found.leases or ()}, plan.scenario.currency
    top, sites = st.container(), sorted(plan.sites, key=lambda row: row.leased)
    labels = {row.site: f"{row.site} ({'leased' if row.leased else 'not leased'})" for row in sites}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        site = st.selectbox(
            "Site", list(labels), format_func=labels.__getitem__, width=320, key=f"why site {session.id}"
        )
        lease = known.get(site)
        is_open = not (lease and lease.is_settled) or (lease.break_even and not lease.proof)
        _ask(session, found, "Find its break-even price", "leases" if is_open else None, site)
        label = "All sites" if len(sites) <= MOST_SITES else f"The {MOST_SITES} likeliest to flip"
        _ask(session, found, label, "leases", quiet=True)
    with top:
        if site in known:
            draw.headline(reasons.lease_headline(known[site], currency))
        else:
            draw.headline(f"Why is {site} {'leased' if site in plan.leases else 'not leased'}?")
            draw.text("Its break-even price is the lease cost at which the choice would flip.", "note")
    if site in known and known[site].break_even:
        _flip(session, plan, known[site])
    if known:
        draw.frame(reasons.lease_table(list(known.values()), plan.scenario), "break-even", "Break-even prices")


def _flip(session: Session, plan: Plan, lease: Lease) -> None:
    rule, proof = "never" if lease.leased else "always", reasons.lease_proof(lease, plan.scenario.currency)
    what_if = partial(what_ifs.fix_lease, site=lease.site, rule=rule)
    name = f"{rule.title()} lease {lease.site}"
    _tried(session, reasons.instead(lease, plan.scenario), f"\n{proof}", what_if, name, lease.proof, "lease")


def _margins(session: Session, plan: Plan, _: Answers) -> None:
    found, currency = margins(plan), plan.scenario.currency
    with draw.row():
        top, views = st.container(), list(margin_tables.RULES)
        view = st.segmented_control(
            "Profit by", views, default="product", required=True, format_func=str.title, label_visibility="collapsed"
        )
    with top:
        draw.heading(margin_tables.headline(found, view, currency), margin_tables.RULES[view])
    chart = margin_tables.chart(found, view, currency)
    if len(found.by[view]) > _MOST_BARS:
        draw.frame(chart.table, "margins", chart.title)
    elif found.by[view]:
        left, right = st.columns(2, gap="medium")
        with left:
            bars(chart, 240)
        with right:
            draw.frame(chart.table, "margins", "The lines add up to the profit")
    draw.frame(margin_tables.delivered(found, plan.scenario), "delivered", "Delivered cost", "Nothing is delivered.")


def _levers(session: Session, plan: Plan, found: Answers) -> None:
    currency, latest = plan.scenario.currency, study_status.latest(session, Explain)
    headline = reasons.lever_headline(found.levers, currency) if found.levers else "What is one more worth?"
    draw.heading(headline, reasons.LEVER_NOTE)
    has_proofs = found.levers and all(lever.proof for lever in found.levers)
    if not has_proofs or (latest and latest.state in ("stopped", "interrupted", "failed")):
        _ask(session, found, "Find what each is worth", "levers")
    for at, lever in enumerate(found.levers or ()):
        name, what_if = reasons.more(lever), partial(patched, patches=[lever.patch])
        lead = f"{name}: {reasons.worth(lever, currency)}."
        _tried(session, lead, reasons.lever_proof(lever, currency), what_if, name, lever.proof, f"lever-{at}")
