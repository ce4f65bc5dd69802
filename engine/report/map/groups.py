"""Sites that lie close together on a map, taken as one."""

from collections.abc import Sequence

import numpy as np

_RADIUS = 90  # pixels from its first member, within which a group gathers sites
_MOST, _ROUNDS = 6, 10


def groups(spots: Sequence[tuple[float, float]]) -> list[list[int]]:
    """The members of each group, nearest its middle first: k-means, started from sites that lie far apart."""
    if not spots:
        return []
    at = np.array(spots)
    centres = at[:1]
    while len(centres) < _MOST and (away := np.linalg.norm(at[:, None] - centres, axis=2).min(axis=1)).max() > _RADIUS:
        centres = np.vstack([centres, at[away.argmax()]])
    for _ in range(_ROUNDS):
        distances = np.linalg.norm(at[:, None] - centres, axis=2)
        nearest = distances.argmin(axis=1)
        centres = np.array([at[nearest == group].mean(axis=0) for group in np.unique(nearest)])
    order = distances.min(axis=1).argsort(kind="stable")
    return [order[nearest[order] == group].tolist() for group in np.unique(nearest)]
