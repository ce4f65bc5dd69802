"""What the crews' lists must mind together, which prices alone do not tell them."""

import numpy as np

from engine.solve.matrix import Floats
from engine.solve.parameters import PARAMETERS
from engine.solve.stands import Guide, Stands

_MOST_QUOTAS = 12  # on the cut of several sites. Each is another sum for every list.


class Penalties:
    """Prices alone would have every crew cut the dearest wood at the same time. So each assortment's running total is
    held near the relaxation's, and the quotas on the cut are kept.

    `shares` [s, ·] has what a m³ counts for in each assortment, and then in each of those quotas.
    """

    def __init__(self, stands: Stands, guide: Guide) -> None:
        chain, periods, total = stands.chain, len(stands.t), max(float(guide.cut.sum()), 1)
        yields = stands.yields[:, :-2][:, stands.yields[:, :-2].any(axis=0)]
        quotas = [(q, counts) for q, counts in stands.cut_quotas if np.count_nonzero(counts) > 1][:_MOST_QUOTAS]
        self.shares = np.column_stack([yields, *(counts for _, counts in quotas)])
        self._target = np.einsum("st,sa->ta", guide.cut.sum(axis=0), yields).cumsum(axis=0)
        self._stiffness = PARAMETERS.stiffness * guide.price / (periods * total)
        self._slope = PARAMETERS.slope * guide.price / periods
        self._weights = np.append(np.ones(periods - 1), max(PARAMETERS.closing_weight * periods, 1))[:, None]
        windows = [(n, q, window) for n, (q, _) in enumerate(quotas, yields.shape[1]) for window in chain.windows(q)]
        self._windows = np.zeros((periods, self.shares.shape[1], len(windows)))
        for number, (column, _, window) in enumerate(windows):
            self._windows[[stands.t[period] for period in window], column, number] = 1
        self._least = np.array([q.least or 0 for _, q, _ in windows])
        self._most = np.array([np.inf if q.most is None else q.most for _, q, _ in windows])
        self._prices = np.array([q.penalty or 2 * guide.price for _, q, _ in windows])

    def of(self, cut: Floats) -> Floats:
        """For `cut` [..., t, ·]. Too little wood so far costs more than too much, which can wait at the roadside."""
        apart = cut[..., : self._target.shape[1]].cumsum(axis=-2) - self._target
        size = np.abs(apart)
        each = np.where(apart > 0, PARAMETERS.surplus_weight, 1) * (self._stiffness * size + self._slope) * size
        found: Floats = (each * self._weights).sum(axis=(-2, -1))
        if len(self._prices):
            amounts = np.tensordot(cut, self._windows, 2)
            found = found + np.maximum(np.maximum(self._least - amounts, amounts - self._most), 0) @ self._prices
        return found


def bonuses(stands: Stands, worth: float) -> Floats:
    """For each visit [k, s, t]: `worth` if a placement asks for it, and less or more for a quota on its site alone."""
    bonus: Floats = worth * stands.is_placed
    for quota, counts in stands.cut_quotas:
        if np.count_nonzero(counts) == 1:
            site, periods = counts.argmax(), [stands.t[p] for window in stands.chain.windows(quota) for p in window]
            if quota.least:
                bonus[:, site, periods] += min(worth / 10, (quota.penalty or np.inf) * quota.least)
            elif quota.most is not None and (excess := counts[site] * stands.volume[site] - quota.most) > 0:
                bonus[:, site, periods] -= min(worth / 10, (quota.penalty or np.inf) * excess)
    return bonus
