"""A plan: its sentence, its alerts, its objectives and key figures, and a tab for each family of decisions."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from engine.analysis.why.shortfalls import losses
from engine.plan import Plan
from engine.report.plan import charts, findings, frames, income, money, overview, production, roundwood, scope, supply
from engine.report.style import words
from engine.running.job import Step
from engine.scenario.columns import columns
from engine.scenario.schema import Budgets
from pages.frame import draw, menu
from pages.frame.state import Session
from pages.views import attention, lease_view, operations_view, schedule_view, wood_view
from pages.views.plan_parts import bars, side_by_side

_BUTTON_LETTERS = 42


def show(
    plan: Plan,
    steps: list[Step],
    made_by: str,
    exports: Callable[[], None] = lambda: None,
    session: Session | None = None,
) -> None:
    """`session` is given for the plan that Why and the other pages speak of."""
    scenario, settings = plan.scenario, plan.scenario.settings
    with draw.row():
        note = f"{words.proof(plan)} · {made_by} · α {settings.alpha:g}, λ {settings.lambda_:g}"
        draw.heading(words.headline(plan), note)
        exports()
    attention.show(plan, session)
    _objectives(plan)
    _key_figures(plan)
    views: dict[str, Callable[[Plan], None]] = {
        "Leases": lease_view.show,
        "Machine assignments": schedule_view.show,
        **({"Wood flow": wood_view.show} if scope.is_advanced(scenario) else {}),
        **operations_view.views(plan),
        "Supplier shares": _suppliers,
        "Trucks": _trucks,
        "Production": _production,
        "Money and CO₂": _money,
        "Proof": partial(_proof, steps=steps),
    }
    tabs = st.tabs(list(views), key="view", on_change="rerun", bind="query-params")
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                view(plan)
    draw.text(scenario.description, "note")


def _objectives(plan: Plan) -> None:
    assert plan.objectives is not None
    o, currency = plan.objectives, plan.scenario.currency
    score = f" · score {words.number(o.score)}" if abs(o.score - o.profit) >= 0.5 else ""
    cards = [
        draw.Card(
            "Expected profit", words.number(o.profit), currency, f"Worst case {words.number(o.worst_profit)}{score}"
        )
    ]
    for name, budget in plan.scenario.budgets:
        value = getattr(o, name)
        card = draw.Card(words.title(name), words.objective(name, value), columns(Budgets)[name].unit, "No budget")
        if budget is not None:
            used = words.share_of_budget(value, budget)
            card = card._replace(note=f"{used:.0%} of the budget of {words.objective(name, budget)}", meter=used)
        cards.append(card)
    draw.cards(cards)


def _key_figures(plan: Plan) -> None:
    has_notes = scope.is_advanced(plan.scenario)
    draw.cards((draw.Card(f.label, f.shown, f.unit, f.note * has_notes) for f in overview.figures(plan)), slim=True)


def _suppliers(plan: Plan) -> None:
    with draw.row():
        draw.text(findings.suppliers(plan), "finding")
        if not plan.orders:
            return
        cargoes = supply.bought(plan)
        cargo = cargoes[0] if len(cargoes) == 1 else _cargo("Cargo", cargoes)
    left, right = st.columns([5, 3], gap="medium")
    with left:
        bars(supply.orders(plan, cargo))
    with right:
        bars(supply.shares(plan, cargo))
    draw.table(plan, "orders", "Orders", cargo=cargo)


def _cargo(label: str, cargoes: list[str]) -> str:
    """Buttons while they fit beside the sentence, and otherwise a list."""
    if sum(len(cargo) + 4 for cargo in cargoes) > _BUTTON_LETTERS:
        return st.selectbox(label, cargoes, format_func=words.cargo, label_visibility="collapsed", width=200)
    return st.segmented_control(
        label,
        cargoes,
        default=cargoes[0],
        required=True,
        format_func=lambda cargo: draw.markdown_safe(words.cargo(cargo)),
        label_visibility="collapsed",
    )


def _trucks(plan: Plan) -> None:
    periods, shown = plan.scenario.periods, []
    with draw.row():
        draw.text(findings.trucks(plan), "finding")
        if not all(fleet.haulier for fleet in plan.trucks):
            busiest = periods.index(findings.busiest_period(plan))
            period = st.selectbox("Period", periods, busiest, label_visibility="collapsed", width=170)
            shown.append(supply.trucks(plan, period))
    if scope.is_advanced(plan.scenario):
        shown.insert(0, supply.loads(plan))
    side_by_side(shown)
    draw.table(plan, "trucks", "Trucks in all periods")


def _production(plan: Plan) -> None:
    heading = draw.row()
    sentence = heading.container()
    products = [product.id for product in plan.scenario.products]
    with heading:
        product = _cargo("Product", products)
    with sentence:
        draw.text(findings.production(plan, product), "finding")
    if product in losses(plan):
        st.page_link(menu.path("why"), label="Why is this demand lost?", icon=":material/help:")
    is_made = any(row.product == product for row in plan.production)
    figures = (production.output, production.stock, production.demand) if is_made else (production.demand,)
    side_by_side([figure(plan, product) for figure in figures], 270)
    if is_made:
        draw.table(plan, "production", "Plants", product=product)
    draw.table(plan, "demand", "Customers", product=product)


def _money(plan: Plan) -> None:
    draw.text(findings.money_and_co2(plan), "finding")
    left, right = st.columns([5, 3], gap="medium")
    with left:
        draw.chart("From expected revenue to profit", money.waterfall(plan))
    with right:
        bars(money.breakdown(plan, "emissions", zeros=False), 370)
        draw.download("CSV", frames.table(plan, "emissions").csv, "emissions.csv")
    found = income.statement(plan)
    draw.text(income.TITLE, "title")
    draw.wordy(found.table, "income")
    draw.text(f"{found.note} {roundwood.COST_RULE}", "note")


def _proof(plan: Plan, steps: list[Step]) -> None:
    draw.text(findings.proof(plan), "finding")
    said = plan.message, findings.gap_basis(plan), "Every figure comes from an audit that checked each rule."
    draw.text(" ".join(filter(None, said)), "note")
    if steps:
        draw.chart(
            "How the best plan and the proven limit closed in", charts.closing_in(steps, plan.scenario.currency, 330)
        )
