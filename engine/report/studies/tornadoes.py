"""A sensitivity study in sentences, a table, tornadoes and lines."""

from collections import defaultdict
from collections.abc import Iterator

import pandas as pd
import plotly.graph_objects as go

from engine.analysis.parameters import TITLES
from engine.analysis.sensitivity import Run, Runs
from engine.plan import Plan
from engine.report.plan.frames import Table, objective_cells, objective_digits
from engine.report.style import scales, theme, words

_FLAT = 0.01  # of the longest bar
_NO_PLAN = {"infeasible": "no plan meets the obligations", "no_plan": "no plan in time", "invalid": "not possible"}


def title(parameter: str) -> str:
    return TITLES.get(parameter, parameter)


def by_swing(found: Runs, name: str) -> dict[str, list[Run]]:
    """Each parameter's runs from the lowest change up. The widest swing comes first."""
    groups = defaultdict(list)
    for run in sorted(found.runs, key=lambda run: run.change):
        groups[run.parameter].append(run)

    def swing(parameter: str) -> float:
        moves = [0.0, *(move(found, run, name) or 0 for run in groups[parameter])]
        return max(moves) - min(moves)

    return {parameter: groups[parameter] for parameter in sorted(groups, key=swing, reverse=True)}


def bars(found: Runs, name: str) -> dict[str, list[Run]]:
    """Without the parameters that the scenario lacks, and those that are flat. A side with no plan is never flat."""
    least = max(_FLAT * max((abs(move(found, run, name) or 0) for run in found.runs), default=0), 1e-4)

    def shows(run: Run) -> bool:
        moved = move(found, run, name)
        return not run.is_absent if moved is None else abs(moved) >= least

    return {parameter: runs for parameter, runs in by_swing(found, name).items() if any(map(shows, runs))}


def flat(found: Runs, name: str, currency: str) -> str:
    """One line for the parameters that have no bar. Blank where there are none."""
    shown = bars(found, name)
    runs = [run for run in found.runs if run.parameter not in shown and not run.is_absent]
    most, scale = max((abs(move(found, run, name) or 0) for run in runs), default=0), _scale(found, name, currency)
    moves = f"moved by at most {scale.amount(most)}" if scale.number(most).strip("0.") else "did not move"
    names = words.listing(list(dict.fromkeys(title(run.parameter) for run in runs)))
    return f"Flat: {names}. {words.title(name)} {moves}." if runs else ""


def base(found: Runs, plan: Plan | None, currency: str) -> str:
    """What the changes are measured from, and why that is not the plan's own profit where it is not."""
    assert found.base.objectives is not None
    lead = f"Each change is from a profit of {words.money(found.base.objectives.profit, currency)}"
    if not (plan and plan.objectives) or abs(plan.objectives.profit - found.base.objectives.profit) < 0.5:
        return f"{lead}."
    why = "it is solved anew, to within the gap"
    if found.fractional and plan.scenario.settings.whole_loads:
        why = "it is solved anew with part-full trucks paid only in part"
    return f"{lead}, not the plan's {words.number(plan.objectives.profit)}, because here {why}."


def is_proven(found: Runs, run: Run) -> bool:
    """Whether the change moves the best possible score, whatever the gaps hide."""
    effect = found.effect(run)
    return effect is not None and (effect[0] > 0 or effect[1] < 0)


def largest(found: Runs) -> tuple[float, Run] | None:
    """The proven change that costs the most profit, or else the one that adds the most, with that move."""
    moves = [(moved, run) for run in found.runs if is_proven(found, run) and (moved := move(found, run, "profit"))]
    return min(moves, key=lambda pair: (pair[0] > 0, -abs(pair[0])), default=None)


def headline(found: Runs, currency: str) -> str:
    if not (top := largest(found)):
        return "No change so far moves profit by more than the solver's gap"
    tried = words.count(len({run.parameter for run in found.runs if run.status != "invalid"}), "input")
    return f"The largest {'risk' if top[0] < 0 else 'gain'} among {tried} tried: {_moves(*top, currency)}"


def larger_risk(found: Runs, others: Runs | None, where: str, currency: str) -> str:
    """A sentence on the largest risk of `others`, which starts with `where`. Blank unless it tops those `found`."""
    own, top = largest(found), others and largest(others)
    if not top or top[0] >= min(own[0] if own else 0, 0) or (own and _change(own[1]) == _change(top[1])):
        return ""
    return f"{where}, a larger risk is known: {_moves(*top, currency)}."


def unfinished(found: Runs) -> str:
    """Blank where the study ran to its end."""
    said = f"The study made only {found.done} of its {found.total} runs, so it may have missed a larger risk."
    return said if found.done < found.total else ""


def _change(run: Run) -> str:
    return f"{title(run.parameter)} {_percent(run.change)}"


def _moves(moved: float, run: Run, currency: str) -> str:
    return f"{_change(run)} {'costs' if moved < 0 else 'adds'} {words.money(abs(moved), currency)}"


def notes(found: Runs) -> Iterator[str]:
    def why(run: Run) -> str:
        if run.is_absent and run.parameter in TITLES:
            return "It matches nothing in this scenario."
        return run.message if run.status == "invalid" else run.note

    said = ((title(run.parameter), why(run)) for run in found.runs if run.change)
    return (f"{name}: {note}" for name, note in dict.fromkeys(said) if note)


def ends(runs: list[Run]) -> tuple[Run | None, Run | None]:
    """The lower and the higher side of one parameter's bar."""
    return (runs[0], runs[-1]) if runs[1:] else (runs[0], None) if runs[0].change < 0 else (None, runs[0])


def side(run: Run) -> str:
    return _percent(run.change) + (f": {_no_plan(run)}" if run.objectives is None else "")


def table(found: Runs, currency: str) -> Table:
    digits = {
        "Change (%)": 1,
        "Input": 2,
        **objective_digits(currency),
        f"Change in profit ({currency})": 0,
        "Gap (%)": 2,
    }
    rows = [("Base", None, None, *objective_cells(found.base.objectives), None, words.gap_percent(found.base.gap), "")]
    for run in (run for runs in by_swing(found, "profit").values() for run in runs):
        said = (_no_plan(run), "wider gap" * (run.status == "feasible"), "mean input" * run.is_mean, _borrowed(run))
        figures = (*objective_cells(run.objectives), move(found, run, "profit"), words.gap_percent(run.gap))
        rows.append((title(run.parameter), 100 * run.change, run.value, *figures, ", ".join(filter(None, said))))
    return Table(pd.DataFrame(rows, columns=["Parameter", *digits, "Note"]), digits)


def tornado(found: Runs, name: str, currency: str) -> go.Figure:
    """Each parameter's lowest and highest change. A pale bar is one that the gap could explain."""
    groups, scale = bars(found, name), _scale(found, name, currency)
    chart = theme.figure(x=f"Change in {words.spoken(name)} ({scale.unit})", height=36 * len(groups) + 90)
    reach = [0.0]
    for end, legend, colour, shift in (
        (0, "Lower input", theme.ORANGE, -0.21),
        (-1, "Higher input", theme.BLUE, 0.21),
    ):
        chart.add_bar(x=[None], y=[None], name=legend, marker_color=colour, orientation="h")
        for row, runs in enumerate(groups.values()):
            if (run := ends(runs)[end]) is None:
                continue
            label = _percent(run.change)
            if (moved := move(found, run, name)) is None or run.note:
                label += f": {_no_plan(run) or 'no change'}"
            else:
                reach.append(moved := moved / scale.size)
                label += f": {words.signed(moved, scale.digits)}"
                chart.add_bar(
                    x=[moved],
                    y=[row + shift],
                    orientation="h",
                    width=0.4,
                    marker={"color": colour, "opacity": 1 if is_proven(found, run) else 0.4},
                    showlegend=False,
                    hovertext=theme.text(label + _input(run)),
                    hoverinfo="text",
                )
            chart.add_annotation(
                x=moved or 0,
                y=row + shift,
                text=theme.text(label),
                showarrow=False,
                xanchor="right" if (moved or 0) < 0 else "left",
                font={"size": 12, "color": theme.INK if moved is not None or run.is_absent else theme.ORANGE},
            )
    if name == "profit" and (effects := [(found.effect(run), run) for run in found.runs]):
        noise = max((high - low for effect, _ in effects if effect for low, high in (effect,)), default=0.0)
        band = {"fillcolor": theme.GREY, "opacity": 0.25, "line_width": 0, "layer": "below"}
        chart.add_shape(
            type="rect", x0=-noise, x1=noise, y0=0, y1=1, yref="paper", name="Solver's gap", showlegend=True, **band
        )
        reach += [-noise, noise]
    room = (max(reach) - min(reach)) * 0.4 or 10.0**-scale.digits
    chart.update_xaxes(range=[min(reach) - room, max(reach) + room], zerolinecolor=theme.INK, nticks=7)
    labels = theme.texts(title(parameter)[:40] for parameter in groups)
    chart.update_yaxes(tickvals=list(range(len(groups))), ticktext=labels, range=[len(groups) - 0.4, -0.6])
    return chart.update_yaxes(showgrid=False, zeroline=False).update_layout(barmode="overlay", showlegend=True)


def line(found: Runs, parameter: str, name: str, currency: str) -> go.Figure:
    """One objective over one parameter's changes. The profit has a band up to its proven limit."""
    runs = {run.change: run for run in found.runs if run.parameter == parameter}
    outcomes = dict(sorted({**runs, 0.0: found.base}.items()))
    x = [100 * change for change in outcomes]
    scale = _scale(found, name, currency)
    y = [scale.of(o.objectives) if o.objectives else None for o in outcomes.values()]
    chart = theme.figure(x=f"Change in {title(parameter)[:40]} (%)", y=scale.heading, height=270)
    if name == "profit":
        solved = [(100 * c, o.objectives, o.bound or 0) for c, o in outcomes.items() if o.objectives]
        edge = [(at, o.profit) for at, o, _ in solved] + [
            (at, o.profit + bound - o.score) for at, o, bound in solved[::-1]
        ]
        band = {"fill": "toself", "fillcolor": theme.PALE, "mode": "none", "hoverinfo": "skip"}
        chart.add_scatter(x=[at for at, _ in edge], y=[value for _, value in edge], **band)
    chart.add_scatter(
        x=x, y=y, mode="lines+markers", line_color=theme.GREEN, hovertemplate="%{x}%: %{y:,}<extra></extra>"
    )
    for change, run in runs.items():
        if run.objectives is None:
            note = {"showarrow": False, "textangle": -90, "font": {"color": theme.ORANGE}}
            chart.add_annotation(x=100 * change, y=0.5, yref="paper", text=_no_plan(run), **note)
    values = [value for value in y if value is not None]
    if values and name != "profit":  # so that a flat line looks flat
        margin = max(0.1 * (max(values) - min(values)), 0.01 * max(map(abs, values))) or 1
        chart.update_yaxes(range=[min(values) - margin, max(values) + margin])
    room = (max(x) - min(x)) * 0.06 or 1
    return chart.update_xaxes(range=[min(x) - room, max(x) + room]).update_layout(showlegend=False)


def move(found: Runs, run: Run, name: str) -> float | None:
    if run.objectives is None or (before := found.base_of(run).objectives) is None:
        return None
    return float(getattr(run.objectives, name) - getattr(before, name))


def _scale(found: Runs, name: str, currency: str) -> scales.Scale:
    return scales.scale(name, currency, filter(None, [found.base.objectives]))


def _percent(change: float) -> str:
    return f"{100 * change:+.6g}%".replace("-", "−")


def _input(run: Run) -> str:
    if run.value is None:
        return ""
    value = words.number(run.value) if abs(run.value) >= 100 else f"{run.value:.3g}"
    return f". The input is then {value}{' on average' * run.is_mean}."


def _borrowed(run: Run) -> str:
    before = run.base and run.base.objectives
    return f"from another tornado, whose base earns {words.number(before.profit)}" if before else ""


def _no_plan(run: Run) -> str:
    return "not in this scenario" if run.is_absent else _NO_PLAN.get(run.status, "")
