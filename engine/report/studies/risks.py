"""A study of caution in sentences, a table and charts."""

from collections import Counter
from itertools import pairwise

import pandas as pd
import plotly.graph_objects as go

from engine.analysis.caution import Findings, Trial
from engine.report.plan.frames import Table
from engine.report.style import theme, words


def label(found: Findings, trial: Trial) -> str:
    if trial.alpha is None:
        return "Likely values"
    if trial is found.own:
        return f"α {found.alpha:g}, λ {found.lambda_:g} (yours)"
    return f"α {trial.alpha:g}" if trial.lambda_ is None else f"λ {trial.lambda_:g}"


def headline(found: Findings, currency: str) -> str:
    """The setting that does best on average. No other is advised unless it clearly beats the scenario's own."""
    if not (leaders := found.leaders()):
        return "No plan has been tested yet"
    best, own = leaders[0], found.own
    if own and sum(trial.alpha is not None for trial in found.trials) == 1:
        lead = "Your plan on average"
    elif own and any(trial is own for trial in leaders):
        verb = "tie for the best" if leaders[1:] else "do best"
        best, lead = own, f"Your α {found.alpha:g} and λ {found.lambda_:g} {verb} on average"
    else:
        names = words.some([label(found, trial) for trial in leaders], 3)
        lead = f"{names} {'tie for the best' if leaders[1:] else 'does best'} on average"
    mean, bad = (f"{currency} {words.short(value)}" for value in (best.mean("profit"), best.bad_year))
    return f"{lead}: {mean}, and {bad} in a bad year"


def against_the_plan(found: Findings, planned: float | None, currency: str) -> str:
    """Why the mean of the drawn years is not the plan's profit. By default that is the study's own solve's."""
    own = found.own
    if own is None or found.base.objectives is None:
        return ""
    planned = found.base.objectives.profit if planned is None else planned
    return (
        f"Your plan's profit is {words.money(planned, currency)} at your confidence and optimism. Its mean here is "
        f"{words.number(own.mean('profit'))}, because each year is planned again for its own demand, prices and rates."
    )


def missed(found: Findings) -> str:
    """The obligations that the scenario's own plan could not keep, the most often missed first."""
    if not ((own := found.own) and own.missed):
        return ""
    names = [name for name, _ in Counter(name for names in own.missed.values() for name in names).most_common()]
    return (
        f"In {len(own.missed)} of {words.count(len(own.years), 'year')}, your plan misses an obligation: "
        f"{words.some(names, 4)}. No cost is counted for that."
    )


def advice(found: Findings, currency: str) -> list[str]:
    """Each α against the next less cautious plan, and each λ against the scenario's own."""
    pairs = list(pairwise(trial for trial in found.trials if trial.lambda_ is None))
    pairs += [(found.own, trial) for trial in found.trials if found.own and trial.lambda_ is not None]

    def rival(trial: Trial) -> str:
        if trial.alpha is None:
            return "the likely values"
        return "yours" if trial is found.own else label(found, trial)

    return [
        f"{'Yours' if after is found.own else label(found, after)} against {rival(before)}: "
        f"{_change(before, after, currency)}"
        for before, after in pairs
    ]


def _change(before: Trial, after: Trial, currency: str) -> str:
    def money(change: float, more: str, less: str) -> str:
        return f"{more if change >= 0 else less} {words.money(abs(change), currency)}"

    mean, bad = after.mean("profit") - before.mean("profit"), after.bad_year - before.bad_year
    lost = after.mean("lost_demand") - before.mean("lost_demand")
    said = []
    if max(abs(mean), abs(bad), abs(lost)) >= 0.5:
        said.append(
            f"{money(mean, 'earns', 'costs')} on average, {money(bad, 'saves', 'costs')} in a bad year, "
            f"and loses {words.number(abs(lost))} weighted m³ {'more' if lost > 0 else 'less'} demand."
        )
    if fewer := round((before.workable - after.workable) * len(after.years)):
        years = f"{words.count(abs(fewer), 'year')} {'fewer' if fewer > 0 else 'more'}"
        said.append(f"{'It' if said else 'it'} can be carried out in {years}.")
    elif said and not (after.beats(before) or before.beats(after)):
        said.append("On average that is too close to call.")
    if more := len(after.missed) - len(before.missed):
        years = f"{words.count(abs(more), 'year')} {'more' if more > 0 else 'fewer'}"
        said.append(f"{'It' if said else 'it'} misses an obligation in {years}.")
    return " ".join(said) or "a tie."


def table(found: Findings, currency: str) -> Table:
    digits = {f"Mean profit ({currency})": 0, f"Bad year ({currency})": 0, "Mean lost demand (weighted m³)": 0}
    digits |= {f"{words.title(name)} budget breaks (%)": 0 for name in found.budgets}
    any_missed = any(trial.missed for trial in found.trials)
    digits |= {"An obligation is missed (%)": 0} if any_missed else {}
    digits |= {"Years": 0, "Years with no plan": 0}
    rows = [
        (
            *(label(found, t), t.mean("profit"), t.bad_year, t.mean("lost_demand")),
            *(100 * t.breaks(name, budget) for name, budget in found.budgets.items()),
            *[100 * len(t.missed) / len(t.years)] * any_missed,
            *(len(t.years), len(t.years) - len(t.outcomes)),
        )
        for t in found.trials
    ]
    return Table(pd.DataFrame(rows, columns=["Plan", *digits]), digits)


def spread(found: Findings, name: str, currency: str) -> go.Figure:
    chart = theme.figure(x=words.heading(name, currency), height=38 * len(found.trials) + 90)
    for trial in found.trials:
        colour = theme.GREY if trial.alpha is None else theme.BLUE if trial is found.own else theme.GREEN
        values = [getattr(year, name) for year in trial.outcomes]
        style = {"boxpoints": "all", "pointpos": 0, "jitter": 0.5, "marker": {"color": colour, "size": 4}}
        chart.add_box(x=values, name=label(found, trial), hoverinfo="x", hoveron="points", **style)
    chart.update_xaxes(hoverformat=",.0f", nticks=6)
    return chart.update_yaxes(autorange="reversed", showgrid=False).update_layout(showlegend=False)


def heat_map(found: Findings, name: str) -> go.Figure:
    """Darker is better."""
    cells = {(cell.alpha, cell.lambda_): cell for cell in found.cells}
    alphas, lambdas = (sorted(set(values)) for values in zip(*cells, strict=True))
    values = {key: getattr(cell.objectives, name) for key, cell in cells.items() if cell.objectives}
    low, high = min(values.values(), default=0), max(values.values(), default=0)
    shade = {
        key: abs(value - (high if name == "lost_demand" else low)) / (high - low or 1) for key, value in values.items()
    }
    chart = theme.figure(x="Optimism (λ)", y="Confidence (α)", height=36 * len(alphas) + 70)
    chart.add_heatmap(
        z=[[shade.get((a, b)) for b in lambdas] for a in alphas],
        colorscale=[[0, "#f2f5f1"], [1, theme.GREEN]],
        zmin=0,
        zmax=1,
        showscale=False,
        xgap=2,
        ygap=2,
        hoverinfo="skip",
    )
    for (a, b), cell in cells.items():
        text = words.short(values[a, b]) + "*" * (cell.status != "optimal") if cell.objectives else "no plan"
        chart.add_annotation(
            x=lambdas.index(b),
            y=alphas.index(a),
            text=f"<b><u>{text}</u></b>" if (a, b) == (found.alpha, found.lambda_) else text,
            showarrow=False,
            font={"size": 12, "color": "white" if shade.get((a, b), 0) > 0.6 else theme.INK},
        )
    for update, ticks in ((chart.update_xaxes, lambdas), (chart.update_yaxes, alphas)):
        update(tickvals=list(range(len(ticks))), ticktext=[f"{t:g}" for t in ticks], showgrid=False, zeroline=False)
    return chart
