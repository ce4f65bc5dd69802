"""What the benchmark runs."""

import json
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import psutil

from benchmarks.money import with_money_times
from benchmarks.regions import grown, with_buyers
from engine.model.build import build
from engine.plan import Plan
from engine.running.job import Job
from engine.scenario import Scenario, load, set_values
from engine.scenario.lanes import count_lanes
from engine.solve import Options, solve
from engine.solve.compiled import compile_model
from engine.solve.highs import Relaxation
from engine.solve.options import Method
from engine.solve.processes import end_idle_workers

SMALL = [f"size-{number:02}" for number in range(1, 8)]
LARGE = [*(f"size-{number:02}" for number in range(8, 16)), "case-study"]
FORESTS = ["many-sites", "many-weeks", "stands-040", "stands-150", "weeks-52"]
COMPANIES = ["company-040", "company-150", "company-500", "company-weeks"]
_REAL = Path(os.environ.get("FORESTPLAN_FORESTS", Path(__file__).parents[2] / "shared/public/forest"))
_LOOSENED = {"size-09": 1.03, "size-10": 1.05, "size-11": 1.04, "size-15": 1.1, "case-study": 1.01}
_BOTH: tuple[Method, ...] = ("lagrangian", "direct")


@dataclass(frozen=True)
class Run:
    suite: str
    name: str
    label: str
    note: str
    version: str
    lane_periods: int
    method: str
    proven: bool
    seconds: float  # on the wall, and the limit itself for a run that it stopped
    first_plan: float | None
    score: float | None
    gap: float | None
    megabytes: float
    scores: list[tuple[float, float]]  # each better one, after so many seconds
    gap_at_10: float | None = None  # seconds


@dataclass
class Bench:
    is_long: bool
    earlier: list[Run]
    saved: Path
    runs: list[Run] = field(default_factory=list)

    def run(
        self,
        suite: str,
        name: str,
        label: str,
        scenario: Scenario,
        options: Options,
        note: str = "",
        start: Plan | None = None,
    ) -> None:
        same = (r for r in self.earlier if (r.suite, r.label, r.version) == (suite, "direct", scenario.version))
        run = next(same, None) if label == "direct" else None
        if run is None:
            if start is None:
                end_idle_workers()
            job, peak = Job(scenario, options, start), 0
            while (plan := job.wait(0.05)) is None:
                with suppress(psutil.Error):
                    peak = max(peak, psutil.Process(job.process.pid).memory_info().rss if job.process else 0)
            proven = plan.status == "optimal"
            run = Run(
                suite=suite,
                name=name,
                label=label,
                note=note,
                version=scenario.version,
                lane_periods=count_lanes(scenario) * len(scenario.periods),
                method=plan.method,
                proven=proven,
                seconds=job.seconds if proven else options.seconds,
                first_plan=next((step.seconds for step in job.steps if step.score), None),
                score=plan.objectives.score if plan.objectives else None,
                gap=plan.gap,
                megabytes=peak / 1e6,
                scores=[(at, score) for score, at in {s.score: s.seconds for s in job.steps[::-1]}.items() if score],
                gap_at_10=next((step.gap for step in job.steps[::-1] if step.seconds <= 10), None),
            )
        self.runs.append(run)
        self.saved.write_text(json.dumps([asdict(run) for run in self.runs], indent=1))
        print(f"{suite} {name} {label}: {run.seconds:.1f} s, gap {run.gap}", file=sys.stderr)

    def compare(self, suite: str, name: str, scenario: Scenario, options: Options, note: str = "") -> None:
        for method in _BOTH if self.is_long else _BOTH[:1]:
            self.run(suite, name, method, scenario, replace(options, method=method), note)


def load_size(name: str) -> Scenario:
    return load(Path(__file__).parent / "sizes" / f"{name}.yaml")


def free(bench: Bench) -> None:
    for name in LARGE:
        bench.compare("free", name, load_size(name), Options())


def forests(bench: Bench) -> None:
    """The real stands are not ours to ship, and run where they are found."""
    _each(bench, "forests", ["british-columbia-plain", "british-columbia", *FORESTS])


def companies(bench: Bench) -> None:
    _each(bench, "companies", ["british-columbia-company", *COMPANIES])


def _each(bench: Bench, suite: str, names: list[str]) -> None:
    for name in names:
        if not name.startswith("british"):
            bench.compare(suite, name, load_size(name), Options())
        elif (path := _REAL / f"{name}.yaml").exists():
            bench.compare(suite, name, load(path), Options())


def regions(bench: Bench) -> None:
    """Half of them in one go. Each asks for a gap of 3%."""
    plain, company = load_size("stands-500"), load_size("company-500")
    for name, scenario, seconds in (
        ("500 stands × 52 weeks", grown(load_size("weeks-52"), 500), 60),
        ("1,000 stands × 20 buyers, one go", with_buyers(grown(company, 1000), 20), 120),
        ("1,500 stands", grown(plain, 1500), 120),
        ("2,000 stands, one go", grown(company, 2000), 120),
    ):
        bench.compare("regions", name, scenario, Options(gap=0.03, seconds=seconds))


def growth(bench: Bench) -> None:
    options = Options(gap=0.03, seconds=300)
    for stands in (200, 500, 1000, 2000):
        bench.run("growth", f"{stands:,} stands", "lagrangian", grown(load_size("stands-500"), stands), options)
    bench.run("growth", "ten-times", "lagrangian", load_size("ten-times"), options)


def budgets(bench: Bench) -> None:
    """CO₂ at 85% and lost demand at 130% of the free plan's, both loosened where that leaves no plan."""
    for name in LARGE:
        base = solve(scenario := load_size(name)).objectives
        assert base is not None
        co2, lost = (share * _LOOSENED.get(name, 1) for share in (0.85, 1.3))
        tight = set_values(scenario, {"budgets.co2": co2 * base.co2, "budgets.lost_demand": lost * base.lost_demand})
        note = f"{co2:.1%}, {lost:.1%}, steepness {steepness(solve(tight, Options(gap=100))):.1f}"
        bench.compare("budgets", name, tight, Options(), note)


def money(bench: Bench) -> None:
    for name in ("case-study", "size-15"):
        for factor in (1, 1e-3, 3e6, 1e8):
            bench.run("money", name, f"× {factor:g}", with_money_times(load_size(name), factor), Options())


def steepness(plan: Plan) -> float:
    """The percent of score that 1% of the CO₂ budget is worth, by the relaxation's price under the plan's leases."""
    scenario = plan.scenario
    rules = {f"sites.lease[{site.id}]": "always" if site.id in plan.leases else "never" for site in scenario.sites}
    compiled = compile_model(build(set_values(scenario, rules)))
    relaxation = Relaxation(compiled.matrix)
    score, row = relaxation.solve(), compiled.rules.index(("co2_budget", ("all",)))
    return float(relaxation.prices()[0][row]) * (scenario.budgets.co2 or 0) / abs(score)


def exact(bench: Bench) -> None:
    for name in SMALL:
        bench.compare("exact", name, load_size(name), Options(gap=0))


def auto(bench: Bench) -> None:
    for name in SMALL:
        bench.compare("auto", name, load_size(name), Options())
        bench.run("auto", name, "auto", load_size(name), Options())


def again(bench: Bench) -> None:
    """A small change: in a new worker, and then as the dashboard does it, from the plan before in a warm one."""
    for name in ("size-11", "size-15", "case-study"):
        plan = solve(scenario := load_size(name))
        assert plan.objectives is not None
        capped = set_values(scenario, {"budgets.co2": 0.95 * plan.objectives.co2})
        changes = {
            "α 0.80 to 0.82": (plan, {"settings.alpha": 0.82}),
            "CO₂ 95% to 94%": (solve(capped), {"budgets.co2": 0.94 * plan.objectives.co2}),
        }
        for note, (before, change) in changes.items():
            for label, start in (("cold", None), ("warm", before)):
                bench.run("again", name, label, set_values(before.scenario, change), Options(), note, start)


Suite = Callable[[Bench], None]
USUAL: dict[str, Suite] = {
    "forests": forests,
    "companies": companies,
    "free": free,
    "budgets": budgets,
    "again": again,
    "money": money,
}
ALL: dict[str, Suite] = USUAL | {"regions": regions, "growth": growth, "auto": auto, "exact": exact}
