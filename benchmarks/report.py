"""The benchmark's tables, in Markdown."""

from collections import defaultdict
from statistics import geometric_mean

from benchmarks.suites import Run
from engine.report.style import words

Group = dict[str, Run]
_FORESTS = "forests", "companies", "regions"


def tables(runs: list[Run]) -> str:
    suites: dict[str, dict[tuple[str, str], Group]] = defaultdict(lambda: defaultdict(dict))
    for run in runs:
        suites[run.suite][run.name, run.note][run.label] = run
    lines = []
    for suite, groups in suites.items():
        rows = [
            {"Size": name, **({"With": note} if note else {}), **_cells(suite, g)} for (name, note), g in groups.items()
        ]
        lines += [f"### {suite}", "", _line(list(rows[0])), "|---" * len(rows[0]) + "|"]
        lines += [*(_line(list(row.values())) for row in rows), ""]
        if suite in ("free", "budgets") and all("direct" in group for group in groups.values()):
            lines += [f"Geometric mean: {geometric_mean(map(_speed_up, groups.values())):.1f}×", ""]
    return "\n".join([*lines, "\\* Stopped at the time limit, and counted as that."])


def _cells(suite: str, group: Group) -> dict[str, str]:
    if suite == "again":
        cold, warm = group["cold"], group["warm"]
        return {"Cold": _time(cold), "Warm": _time(warm), "Share": f"{warm.seconds / cold.seconds:.0%}"}
    if suite == "money":
        return {label: f"{_time(run)}, {_gap(run)}" for label, run in group.items()}
    if suite == "auto":
        return {**{words.title(label): _time(run) for label, run in group.items()}, "Auto chose": group["auto"].method}
    ours = group["lagrangian"]
    cells = {words.title(label): f"{_time(run)}, {_gap(run)}" for label, run in group.items()}
    if suite == "exact":
        known = max(run.score or 0 for run in group.values())
        behind = {f"{words.title(label)} behind": f"{1 - (run.score or 0) / known:.4%}" for label, run in group.items()}
        return {**cells, "Best score": words.number(known), **behind}
    if suite in _FORESTS:
        near = min((at for at, score in ours.scores if score >= 0.95 * (ours.score or 0)), default=0)
        early = "no plan" if ours.gap_at_10 is None else words.gap(ours.gap_at_10)
        cells |= {"Within 5% after": f"{near:.1f} s", "Gap at 10 s": early}
    if suite in _FORESTS and "direct" in group:
        theirs = group["direct"].score
        ahead = min((at for at, score in ours.scores if theirs is None or score > theirs), default=None)
        scores = {"Score": words.number(ours.score or 0), "Direct's score": words.number(theirs or 0)}
        return cells | scores | {"Ahead of it after": "never" if ahead is None else f"{ahead:.1f} s"}
    if "direct" in group:
        cells["Ratio"] = f"{_speed_up(group):.0f}×"
    if suite != "budgets":
        cells |= {"Score": words.number(ours.score or 0), "First plan": f"{ours.first_plan or 0:.1f} s"}
        cells |= {"Lane-periods": words.number(ours.lane_periods), "Memory": f"{ours.megabytes:.0f} MB"}
    return cells


def _speed_up(group: Group) -> float:
    return group["direct"].seconds / group["lagrangian"].seconds


def _time(run: Run) -> str:
    return f"{run.seconds:.1f} s" if run.proven else f"{run.seconds:.0f} s\\*"


def _gap(run: Run) -> str:
    return "no plan" if run.gap is None else words.gap(run.gap)


def _line(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"
