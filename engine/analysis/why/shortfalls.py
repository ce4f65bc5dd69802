"""Why demand is lost. A cause is a limit whose remedy was solved, and raised the deliveries."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from engine.analysis.sides import under
from engine.analysis.study import Stored, Work
from engine.analysis.why.company import company_remedies
from engine.analysis.why.proofs import Proof
from engine.analysis.why.remedies import Remedy, higher_price, remedies
from engine.plan import Plan
from engine.plan.plan import relative_gap
from engine.plan.tables import Figures
from engine.scenario import ScenarioError
from engine.scenario.chain import chain_of, standing_costs
from engine.scenario.editing.patches import Patch, patched
from engine.scenario.editing.what_ifs import varied
from engine.solve.task import Task

_GAP = 0.001
_OF_THE_LOSS = 0.05  # a large loss shows through a wider gap than that
_PRICES = (1.5, 4, 30)  # each is tried while less than half of the loss is explained
_LEAST_RISE = 0.1  # of the loss
_WEAKEST = 0.25  # of the strongest cause's rise
_NEARLY_ALL = 0.9  # of the loss
_MOST_CAUSES = 4  # of one product


class Cause(Stored):
    """With `patches`, deliveries were `rise` higher. Where the price is the cause, a unit of that rise `fetches` less
    than it `costs`, which counts any sales that it `displaces`. The paths `together_with` it must change too."""

    path: str
    together_with: tuple[str, ...] = ()
    limit: str
    change: str
    patches: tuple[Patch, ...]
    rise: float
    fetches: float | None = None
    costs: float | None = None
    displaces: bool = False
    proof: Proof | None = None


class Shortfall(Stored):
    """`regained` is what a closer solve of the same scenario delivers of the loss. The strongest cause is first."""

    product: str
    target: float
    lost: float
    regained: float = 0.0
    causes: tuple[Cause, ...] = ()
    is_done: bool = False


def losses(plan: Figures) -> dict[str, float]:
    """Of the products that lose more than rounding."""
    products = dict.fromkeys(row.product for row in plan.demand)
    lost = {product: total(plan, product, "lost") for product in products}
    return {name: amount for name, amount in lost.items() if amount > 1e-5 * total(plan, name, "target") + 1e-6}


def is_slight(lost: float, target: float) -> bool:
    """Too little to have a cause: any change of plan could bring it or take it away."""
    return lost < (0.01 if lost < 1 else 0.001) * target


def delivers_nothing(plan: Figures) -> bool:
    return bool(losses(plan)) and not any(row.shipped > 1e-6 for row in plan.demand)


def total(plan: Figures, product: str, field: str) -> float:
    return float(sum(getattr(row, field) for row in plan.demand if row.product == product))


def _revenue(plan: Figures, product: str | None = None) -> float:
    return sum(line.amount for line in plan.revenue if product in (None, line.item))


def _share_lost(plan: Plan, product: str) -> float:
    """Of the value of all demand, at the highest prices."""
    sales = chain_of(plan.scenario).sales
    rows = [(row, sales[row.customer, row.product, row.period].price.highest) for row in plan.demand]
    lost = sum(row.lost * price for row, price in rows if row.product == product)
    return lost / (sum(row.target * price for row, price in rows) or 1)


class Search:
    """`base` is `plan`, solved closely. A remedy must deliver more than either."""

    def __init__(self, work: Work, plan: Plan, base: Plan) -> None:
        self._work, self._plan, self._base = work, plan, base
        closer = losses(base)
        self._left = {name: min(lost, closer.get(name, 0)) for name, lost in losses(plan).items()}
        self._lost = {p: lost for p, lost in self._left.items() if not is_slight(lost, total(plan, p, "target"))}
        self._at_a_price = dict.fromkeys(self._lost, 0.0)  # the most that a higher price alone adds to deliveries
        self._causes: dict[str, list[Cause]] = {name: [] for name in self._lost}
        shares = [_share_lost(base, name) for name in self._lost]
        gap = max(_GAP, base.gap or 0, _OF_THE_LOSS * min(shares, default=0))
        self._options = replace(work.options, gap=min(work.options.gap, gap))
        self._every = [*remedies(base, list(self._lost)), *company_remedies(base)] if self._lost else []

    @property
    def steps(self) -> int:
        """The tries that are certain, and one for all that may follow."""
        return sum(remedy.likely for remedy in self._every) + len(self._lost) + 1

    def run(self) -> Iterator[tuple[Shortfall, ...]]:
        every = self._every
        for remedy, tried in self._try(remedy for remedy in every if remedy.likely):
            for product in self._lost:
                self._judge(product, remedy, tried)
            yield self._found()
        for factor in _PRICES:
            unexplained = [p for p, lost in self._lost.items() if factor == _PRICES[0] or self._rise(p) < lost / 2]
            prices = {product: higher_price(self._base, product, factor) for product in unexplained}
            for remedy, tried in self._try(prices.values()):
                self._judge_price(next(name for name in prices if prices[name] is remedy), remedy, tried)
                yield self._found()
        for product in [product for product, causes in self._causes.items() if not causes]:
            self._together(product, [*every, higher_price(self._base, product, _PRICES[1])])
            yield self._found()
        yield self._found(is_done=True)

    def _found(self, *, is_done: bool = False) -> tuple[Shortfall, ...]:
        found = []
        for product, lost in losses(self._plan).items():
            causes = [cause for cause in self._causes.get(product, ()) if self._stands_out(product, cause)]
            causes.sort(key=lambda cause: (-round(20 * cause.rise / lost), cause.fetches is not None))
            found.append(
                Shortfall(
                    product=product,
                    target=total(self._plan, product, "target"),
                    lost=lost,
                    regained=lost - self._left[product],
                    causes=tuple(causes[:_MOST_CAUSES]),
                    is_done=is_done,
                )
            )
        return tuple(found)

    def _stands_out(self, product: str, cause: Cause) -> bool:
        """Beside a cure for the whole loss, a partial one is a side effect if the company can deliver that much now."""
        strongest, whole = self._rise(product), _NEARLY_ALL * self._lost[product]
        if cause.rise < whole <= strongest and cause.rise <= self._at_a_price[product] + 1e-6:
            return cause.fetches is not None and cause.rise >= _WEAKEST * strongest
        return cause.rise >= _WEAKEST * strongest

    def _rise(self, product: str) -> float:
        return max((cause.rise for cause in self._causes[product]), default=0)

    def _try(self, some: Iterable[Remedy]) -> Iterator[tuple[Remedy, Plan]]:
        def tasks() -> Iterator[tuple[Remedy, Task]]:
            for remedy in some:
                with suppress(ScenarioError):  # one that passes a limit of the format cannot be tried
                    scenario = varied(self._base.scenario, patched(self._base.scenario, remedy.patches))
                    yield remedy, Task(scenario, self._options, starts=(self._base,), is_patient=False)

        return ((remedy, answer.plan) for remedy, answer in self._work.pool.each(tasks()))

    def _cause(self, product: str, remedy: Remedy, tried: Plan) -> Cause | None:
        """A plan that is no better before standing costs, or as good without the remedy, differs by chance."""
        assert self._base.objectives is not None
        if tried.objectives is None:
            return None
        rise = self._lost[product] - total(tried, product, "lost")
        score = tried.objectives.score + standing_costs(tried.scenario) - standing_costs(self._base.scenario)
        if rise < _LEAST_RISE * self._lost[product] or relative_gap(self._base.objectives.score, score) < 1e-9:
            return None
        without = under(self._base.scenario, tried)
        if without and without.objectives and without.objectives.score >= self._base.objectives.score:
            return None
        proof = Proof.of(tried, is_against_closer=total(self._base, product, "lost") <= self._lost[product] + 1e-6)
        return Cause(
            path=remedy.path, limit=remedy.limit, change=remedy.change, patches=remedy.patches, rise=rise, proof=proof
        )

    def _judge(self, product: str, remedy: Remedy, tried: Plan) -> None:
        if cause := self._cause(product, remedy, tried):
            self._causes[product].append(cause)

    def _judge_price(self, product: str, remedy: Remedy, tried: Plan) -> None:
        """The dearer plan, at today's prices, shows what the extra deliveries fetch and cost."""
        cause, base, today = self._cause(product, remedy, tried), self._base, under(self._base.scenario, tried)
        earlier = [known for known in self._causes[product] if known.path == remedy.path]
        if not (cause and today and today.objectives and base.objectives):
            return
        self._at_a_price[product] = max(self._at_a_price[product], cause.rise)
        if earlier and cause.rise < 1.5 * earlier[0].rise:
            return
        more, earned = total(today, product, "shipped") - total(base, product, "shipped"), _revenue(today, product)
        earned -= _revenue(base, product)
        spent = earned + base.objectives.profit - today.objectives.profit
        displaces = _revenue(base) + earned - _revenue(today) > 0.1 * abs(spent)
        if spent > earned:
            cause = cause.model_copy(update={"fetches": earned / more, "costs": spent / more, "displaces": displaces})
        self._causes[product] = [*(known for known in self._causes[product] if known not in earlier), cause]

    def _together(self, product: str, needed: Sequence[Remedy]) -> None:
        """Where limits stand one behind another: lifts all, and then leaves out as many as it can, by halves."""

        def attempt(some: Sequence[Remedy]) -> Cause | None:
            limits = [some[0].limit, *(remedy.limit[0].lower() + remedy.limit[1:] for remedy in some[1:])]
            patches = tuple(patch for remedy in some for patch in remedy.patches)
            joint = Remedy(some[0].path, "; and ".join(limits), " and ".join(r.change for r in some), patches)
            return next((self._cause(product, joint, tried) for _, tried in self._try([joint])), None)

        cause, size = attempt(needed), len(needed)
        while cause and size > 1:
            size = (size + 1) // 2
            for at in reversed(range(0, len(needed), size)):
                fewer = [*needed[:at], *needed[at + size :]]
                if fewer and (found := attempt(fewer)):
                    needed, cause = fewer, found
        if cause:
            others = tuple(remedy.path for remedy in needed[1:])
            self._causes[product].append(cause.model_copy(update={"together_with": others}))
