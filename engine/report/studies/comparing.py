"""A comparison in sentences, tables and a chart."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from engine.analysis import sides
from engine.analysis.comparison import Comparison
from engine.analysis.study import BUDGETS
from engine.plan import Plan
from engine.plan.tables import Objectives
from engine.report.plan import scope
from engine.report.plan.frames import Table, objective_cells, objective_digits
from engine.report.studies import fronts, network_changes
from engine.report.style import ranges, theme, words
from engine.scenario.chain import chain_of
from engine.scenario.editing.differences import Difference

_MOST_SITES = 5  # in a cell


def headline(c: Comparison) -> str:
    """Rounded to what is proven about the best possible plans."""
    if c.mismatch:
        return f"Not comparable: {_mismatch(c)}"
    change, currency, proven = c.after.profit - c.before.profit, c.base.scenario.currency, c.difference
    if c.inputs and proven and not ranges.is_exact(proven.low, proven.high):
        subject, low, high = _measure(c).title(), proven.low, proven.high
        if low <= 0 <= high:
            lead = f"{subject} hardly moves" if proven.is_settled else _undecided(c)
            return f"{lead}: the change lies from {currency} {ranges.between(low, high)}"
        share = f" ({_share(proven.found, c.before.score, 2)})" if proven.is_settled and c.before.score >= 1 else ""
        return f"{subject} {'rises' if proven.low > 0 else 'falls'} by {_amount(proven, currency)}{share}"
    if abs(change) < 0.5:
        return f"Profit stays at {words.money(c.after.profit, currency)}"
    share = f" ({_share(change, c.before.profit, 3)})" if c.before.profit >= 1 else ""
    moves = "rises" if change > 0 else "falls"
    return f"Profit {moves} by {words.money(abs(change), currency)}{share}, to {words.number(c.after.profit)}"


def _amount(proven: sides.Difference, currency: str) -> str:
    """The size of a difference whose sign is known."""
    low, high = sorted((abs(proven.low), abs(proven.high)))
    if proven.is_settled:
        return ranges.about(low, high, currency, abs(proven.found))
    return f"between {currency} {ranges.between(low, high, 'and')}"


def _mismatch(c: Comparison) -> str:
    if c.mismatch == "periods":
        return f"planned for {_horizon(c.other.scenario.periods)}, and the base for {_horizon(c.base.scenario.periods)}"
    if c.mismatch == "version":
        return f"planned on other inputs than the base ({changed(c, 3)})"
    return f"planned in {c.other.scenario.currency}, and the base in {c.base.scenario.currency}"


def _horizon(periods: Sequence[str]) -> str:
    return f"{periods[0]} to {periods[-1]} ({len(periods)} periods)" if periods[2:] else words.listing(periods)


def _undecided(c: Comparison) -> str:
    return "Not known yet" if words.is_wide(c.base.gap) or words.is_wide(c.other.gap) else "Too close to call"


def _share(change: float, whole: float, figures: int) -> str:
    percent = 100 * abs(change) / whole
    return "under 0.1%" if percent < 0.05 else f"{percent:,.{int(percent < 10 ** (figures - 1))}f}%"


def _measure(c: Comparison) -> str:
    """The gap is on the score, which is the profit unless γ or δ is set."""
    return "profit" if max(abs(o.score - o.profit) for o in (c.before, c.after)) < 0.5 else "score"


def trade(c: Comparison) -> str:
    """The objective that moves by the largest share, and what that does to the profit."""
    if c.mismatch:
        return _mismatch(c)
    change = c.after.profit - c.before.profit
    amount = words.money(abs(change), c.base.scenario.currency)
    profit = f"{amount} {'more' if change > 0 else 'less'} profit" if abs(change) >= 0.5 else "the same profit"
    if any(each.table != "Budgets" for each in c.inputs):  # then nobody chose to trade
        return _proven_gain(c) or profit
    moves = {name: getattr(c.after, name) / old - 1 for name in BUDGETS if (old := getattr(c.before, name)) > 1e-6}
    gains = [name for name, move in moves.items() if move <= -0.005]
    if not gains:
        return profit
    name = min(gains, key=moves.__getitem__)
    return f"{words.percent(-moves[name])} less {words.spoken(name)}, with {profit}"


def _proven_gain(c: Comparison) -> str:
    """The change in profit as `headline` rounds it. Blank where it is exact."""
    proven, currency = c.difference, c.base.scenario.currency
    if not proven or ranges.is_exact(proven.low, proven.high) or _measure(c) != "profit":
        return ""
    if proven.low <= 0 <= proven.high:
        return "about the same profit" if proven.is_settled else f"the change in profit is {_undecided(c).lower()}"
    return f"{_amount(proven, currency)} {'more' if proven.low > 0 else 'less'} profit"


def verdict(c: Comparison) -> tuple[str, str]:
    """A lead and its reason."""
    proven, currency = c.difference, c.base.scenario.currency
    if c.mismatch:
        shared = f"Deliveries and machines are compared in the {words.count(len(c.periods), 'period')} that both have."
        reasons = {
            "periods": shared if c.periods else "They share no period.",
            "currency": "Nothing is converted.",
            "version": "The scenario was edited between the two. To weigh them, solve both on the same inputs.",
        }
        return "These profits cannot be set against each other.", reasons[c.mismatch]
    if proven is None:
        return "The difference is not proven.", "One of the plans has no proven limit."
    if ranges.is_exact(proven.low, proven.high):
        return "Both plans are proven the best possible.", "No difference in score comes from the solver."
    if not c.inputs:
        return "The inputs are the same.", "Any difference comes from where the solver stopped."
    lead = f"The change in {_measure(c)} is proven to lie from {currency} {ranges.between(proven.low, proven.high)}."
    found = f"These two plans differ by {words.signed(proven.found)}, and the solver's gaps leave the rest open."
    return lead, found if proven.is_settled else f"{found} A smaller gap or a longer time limit would narrow it."


def caveats(c: Comparison) -> Iterator[str]:
    old, new = c.base.scenario, c.other.scenario
    if (old.settings.alpha, old.settings.lambda_) != (new.settings.alpha, new.settings.lambda_):
        yield "α or λ differs, so the plans aim at different targets. A higher profit is no reason to choose one."
    if c.other.objectives and abs(c.other.objectives.social - c.after.social) >= 0.0005:
        own = words.objective("social", c.other.objectives.social)
        yield f"Social shortfall is measured on the base's scales. On its own scales, the other plan's is {own}."


def better_known(plan: Plan, better: Plan, run: int) -> str:
    """`run` found the better one."""
    assert plan.objectives is not None
    assert better.objectives is not None
    more = words.money(better.objectives.score - plan.objectives.score, plan.scenario.currency)
    verb = "earns" if all(abs(o.score - o.profit) < 0.5 for o in (plan.objectives, better.objectives)) else "scores"
    return f"Run {run} found a plan for the same inputs that {verb} {more} more."


def leases(c: Comparison) -> str:
    moves = (("Now leased", c.leases_added), ("No longer leased", c.leases_dropped))
    moved = " ".join(f"{lead}: {words.some(sites)}." for lead, sites in moves if sites)
    return moved or f"The same in both: {words.leased(c.base) if c.base.leases else 'none'}."


def changed(c: Comparison, most: int = words.MOST_NAMED) -> str:
    """The tables and settings whose inputs differ, with budgets last."""
    changes = sorted(c.inputs, key=lambda change: change.table == "Budgets")
    return words.some(list(dict.fromkeys(change.subject for change in changes)), most)


def moved(c: Comparison) -> str:
    said = leases(c) if c.leases_added or c.leases_dropped else "The leases are the same."
    return f"{said} {network_changes.moved(c)}".strip()


def largest_moves(c: Comparison) -> str:
    moves = fronts.moves(c.base.to_data(), c.other.to_data(), chain_of(c.other.scenario).unit)
    return f"Largest moves: {'; '.join(moves)}." * bool(moves)


def gain(c: Comparison) -> float | None:
    """In profit. None where the two cannot be set against each other."""
    return None if c.mismatch else c.after.profit - c.before.profit


def objectives(base_name: str, comparisons: Mapping[str, Comparison]) -> Table:
    first = next(iter(comparisons.values()))
    money = first.base.scenario.currency
    digits = objective_digits(money) | {f"Change in profit ({money})": 0, "Gap (%)": 2}

    def row(name: str, o: Objectives, plan: Plan, change: float | None) -> tuple[object, ...]:
        return name, *objective_cells(o), change, words.gap_percent(plan.gap)

    rows = [row(base_name, first.before, first.base, None)]
    rows += [row(name, c.after, c.other, gain(c)) for name, c in comparisons.items()]
    return Table(pd.DataFrame(rows, columns=["Plan", *digits]), digits)


def inputs(changes: Sequence[Difference]) -> Table:
    return Table(pd.DataFrame(changes, columns=Difference._fields).rename(columns=str.capitalize), {})


def moved_leases(c: Comparison) -> Table:
    rows = [
        *((site, "Now leased") for site in c.leases_added),
        *((site, "No longer leased") for site in c.leases_dropped),
    ]
    return Table(pd.DataFrame(rows, columns=["Site", "Change"]), {})


def deliveries(c: Comparison) -> Table:
    digits = dict.fromkeys(("Before", "After", "Change"), 0)
    unit = {row.product: chain_of(plan.scenario).unit(row.product) for plan in (c.base, c.other) for row in plan.demand}
    rows = [(words.cargo(name), unit[name], old, new, round(new - old, 6) + 0.0) for name, old, new in c.deliveries]
    return Table(pd.DataFrame(rows, columns=["Product", "Unit", *digits]), digits)


def shares(c: Comparison) -> Table:
    """Each of its own cargo."""
    digits, scenarios = {"Before (%)": 1, "After (%)": 1}, (c.base.scenario, c.other.scenario)
    cargo = {supplier.id: words.cargo(supplier.cargo) for scenario in scenarios for supplier in scenario.suppliers}
    rows = [(share.supplier, cargo[share.supplier], 100 * share.before, 100 * share.after) for share in c.shares]
    table = Table(pd.DataFrame(rows, columns=["Supplier", "Cargo", *digits]), digits)
    return table if any(map(scope.buys_wood, scenarios)) else table.without(1)


def placements(c: Comparison) -> Table:
    def sites(names: Sequence[str], others: Sequence[str]) -> str:
        """Where they do not all fit, those that differ come first."""
        counts = Counter(names)
        ranked = sorted(counts, key=lambda name: name in others) if len(counts) > _MOST_SITES else counts
        named = [f"{name} × {counts[name]}" if counts[name] > 1 else name for name in ranked]
        return ", ".join(words.first_few(named, _MOST_SITES)) or "Idle"

    rows = [(p.machine, p.period, sites(p.before, p.after), sites(p.after, p.before)) for p in c.placements]
    return Table(pd.DataFrame(rows, columns=["Machine", "Period", "Before", "After"]), {})


def bridge(c: Comparison) -> go.Figure:
    """The profits are marks, not bars, so that the scale can leave out zero and show small steps."""
    steps = sorted((line for line in c.bridge if abs(line.amount) >= 0.5), key=lambda line: line.item != "revenue")
    names = ["Base profit", *(words.title(line.item) for line in steps), "New profit"]
    amounts, ends = [0, *(line.amount for line in steps), 0], [c.before.profit]
    for amount in amounts:
        ends.append(ends[-1] + amount)
    chart = theme.figure(x=f"Profit ({c.base.scenario.currency})", height=26 * len(names) + 110)
    chart.add_waterfall(
        **theme.WATERFALL,
        base=c.before.profit,
        y=names,
        x=amounts,
        text=["+" * (amount > 0) + words.number(amount) if amount else "" for amount in amounts],
        increasing_marker_color=theme.BLUE,
        connector_line={"color": theme.GREY, "width": 1},
    )
    profits = [c.before.profit, c.after.profit]
    chart.add_scatter(
        x=profits,
        y=[names[0], names[-1]],
        mode="markers+text",
        marker={"symbol": "diamond", "size": 14, "color": theme.GREEN},
        text=[f" <b>{words.number(profit)}</b>" for profit in profits],
        textposition="middle right",
        cliponaxis=False,
        hoverinfo="skip",
    )
    room = (max(ends) - min(ends)) * 0.27 or max(abs(ends[0]) * 0.01, 1)
    chart.update_xaxes(range=[min(ends) - room, max(ends) + room], nticks=5)
    return chart.update_yaxes(autorange="reversed", showgrid=False, dtick=1).update_layout(showlegend=False)
