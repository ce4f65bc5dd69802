"""Why demand is lost, what each choice is worth, where the money is made, and what one more would add."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from engine.analysis.why.break_evens import MOST_ASSETS, MOST_SITES, BreakEven, assets, flipped, priced
from engine.analysis.why.effects import chosen_in
from engine.analysis.why.explain import Answers, Explain, Question
from engine.analysis.why.margins import margins
from engine.analysis.why.proofs import Proof
from engine.analysis.why.quotas import MOST_QUOTAS, usual_quotas
from engine.analysis.why.shortfalls import Shortfall, is_slight, losses, total
from engine.meeting.answers import answers_about
from engine.meeting.variants import WhatIf
from engine.plan import Plan
from engine.report.plan import findings
from engine.report.plan import margins as margin_tables
from engine.report.studies import choices, reasons
from engine.scenario.editing import what_ifs
from engine.scenario.editing.differences import differences
from engine.scenario.editing.patches import patched
from engine.workspace.runs import Run
from pages.frame import draw
from pages.frame.state import Session
from pages.views import exports, study_status, variants
from pages.views.plan_parts import bars

_MOST_BARS = 15
_WAIT = "30 seconds"


def show(session: Session, run: Run, plan: Plan) -> None:
    found = answers_about(session.workspace, session.id, plan)
    with st.container():  # one slot, so that what follows keeps its place as notices come and go
        _status(session)
        if not _is_current(session, plan):
            draw.notice("warning", "This plan is out of date.", "Press Solve, and ask about the new one.")
    views: dict[str, Callable[[Session, Plan, Answers], None]] = {
        "Why is demand lost?": _shortfalls,
        "Why this site?": _leases,
        **({"Is it worth its cost?": _assets} if assets(plan.scenario) else {}),
        **({"What does a quota cost?": _quotas} if plan.scenario.quotas else {}),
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
        study_status.wait(session, _WAIT)
        exports.buttons(session, run, plan)


def empty(session: Session, run: Run, plan: Plan) -> None:
    """Above a plan that delivers nothing. The search for its causes starts by itself."""
    study, latest = Explain(questions=("shortfalls",)), study_status.latest(session, Explain)
    found = answers_about(session.workspace, session.id, plan).shortfalls
    if found is None and not (latest and latest.id > run.id) and not session.is_viewer:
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
    elif run and session.workspace.studies.result(run, Explain).ran_out:
        draw.notice(
            "warning",
            "The time ran out before the last question was answered in full.",
            "Allow more time below, and ask again.",
        )


def _is_current(session: Session, plan: Plan) -> bool:
    return bool(session.content.scenario and not differences(plan.scenario, session.content.scenario))


def _ask(
    session: Session, found: Answers, label: str, question: Question | None, *names: str, quiet: bool = False
) -> None:
    """Of the plan's own version, whatever has been edited since."""
    run, latest = session.planned, study_status.latest(session, Explain)
    assert run is not None
    study = question and Explain.of(question, names, found).model_copy(update={"within": study_status.waiting(_WAIT)})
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
    sites = [row.site for row in sorted(plan.sites, key=lambda row: row.leased)]
    several = "All sites" if len(sites) <= MOST_SITES else f"The {MOST_SITES} likeliest to flip"
    _break_evens(session, plan, found, "leases", "Site", sites, several)


def _assets(session: Session, plan: Plan, found: Answers) -> None:
    names = assets(plan.scenario)
    several = "All of them" if len(names) <= MOST_ASSETS else f"The first {MOST_ASSETS}"
    _break_evens(session, plan, found, "assets", "Road, terminal or plant", names, several)


def _break_evens(
    session: Session, plan: Plan, found: Answers, question: Question, label: str, names: Sequence[str], several: str
) -> None:
    """`several` labels the button that asks about the usual ones."""
    scenario, top, chosen = plan.scenario, st.container(), set(chosen_in(plan))
    known: dict[str, BreakEven] = {answer.name: answer for answer in getattr(found, question) or ()}
    terms = {name: choices.TERMS[priced(scenario, name)[0]] for name in names}
    states = {name: terms[name].chosen if name in chosen else terms[name].not_chosen for name in names}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = f"why {question} {session.id}"
        name = st.selectbox(label, names, format_func=lambda name: f"{name} ({states[name]})", width=320, key=key)
        answer = known.get(name)
        is_open = not (answer and answer.is_settled) or (answer.break_even and not answer.proof)
        _ask(session, found, "Find its break-even price", question if is_open else None, name)
        _ask(session, found, several, question, quiet=True)
    with top:
        if answer:
            draw.headline(choices.headline(answer, scenario.currency))
        else:
            is_site = question == "leases"
            draw.headline(f"Why is {name} {states[name]}?" if is_site else f"Is {name} worth its {terms[name].price}?")
            draw.text(f"Its break-even price is the {terms[name].price} at which the choice would flip.", "note")
    if answer and answer.break_even:
        lead, proof = choices.instead(answer, scenario), f"\n{choices.proof(answer, scenario)}"
        what_if = partial(flipped, name=name, is_chosen=answer.is_chosen)
        _tried(session, lead, proof, what_if, choices.flip_name(answer), answer.proof, question)
    if known:
        draw.text("Break-even prices", "title")
        draw.wordy(choices.table(list(known.values()), scenario), "break-even")


def _quotas(session: Session, plan: Plan, found: Answers) -> None:
    scenario, top, known = plan.scenario, st.container(), {answer.quota: answer for answer in found.quotas or ()}
    names = list(dict.fromkeys([*usual_quotas(plan), *(quota.id for quota in scenario.quotas)]))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Quota", names, width=320, key=f"why quota {session.id}")
        answer = known.get(name)
        _ask(session, found, "Find what it costs", None if answer and answer.is_settled else "quotas", name)
        if len(names) > 1:
            several = "All quotas" if len(names) <= MOST_QUOTAS else f"The first {MOST_QUOTAS}"
            _ask(session, found, several, "quotas", quiet=True)
    with top:
        headline = choices.quota_headline(answer, scenario.currency) if answer else f"What does {name} cost us?"
        draw.heading(headline, "That is how much more the best plan earns without this quota, and with all the others.")
    if answer:
        lead, proof = choices.without_quota(answer, scenario), f"\n{choices.quota_proof(answer, scenario.currency)}"
        _tried(session, lead, proof, partial(what_ifs.drop_quota, quota=name), f"Without {name}", answer.proof, "quota")
    if len(known) > 1 or (known and not answer):
        draw.text("What the quotas cost", "title")
        draw.wordy(choices.quota_table(list(known.values()), scenario), "quotas")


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
    if 0 < len(found.by[view]) <= _MOST_BARS:
        bars(chart, 160)
    draw.frame(chart.table, "margins", "The lines add up to the profit", "Nothing is earned or spent.")
    draw.frame(margin_tables.delivered(found, plan.scenario), "delivered", "Delivered cost", "Nothing is delivered.")


def _levers(session: Session, plan: Plan, found: Answers) -> None:
    currency, latest = plan.scenario.currency, study_status.latest(session, Explain)
    headline = reasons.lever_headline(found.levers, currency) if found.levers else "What is one more worth?"
    draw.heading(headline, reasons.LEVER_NOTE)
    has_proofs = found.levers and all(lever.proof for lever in found.levers)
    if not has_proofs or (
        latest
        and (
            latest.state in ("stopped", "interrupted", "failed")
            or session.workspace.studies.result(latest, Explain).ran_out
        )
    ):
        _ask(session, found, "Find what each is worth", "levers")
    for at, lever in enumerate(found.levers or ()):
        name, what_if = reasons.more(lever), partial(patched, patches=lever.patches)
        lead = f"{name}: {reasons.worth(lever, currency)}."
        _tried(session, lead, reasons.lever_proof(lever, currency), what_if, name, lever.proof, f"lever-{at}")
