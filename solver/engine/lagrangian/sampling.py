"""Tours drawn at random from the pool, each as often as the present duals have it driven."""

import numpy as np

from solver.engine import work
from solver.engine.lagrangian.ascent import Ascent


class TourSample:
    def __init__(self, ascent: Ascent, temperature: float, size: int, rng: np.random.Generator) -> None:
        links = np.array(ascent.kernel.flows(temperature * ascent.mean_dual)).reshape(-1, 3)
        (tails, heads), flow = links[:, :2].T.astype(int), links[:, 2]
        leaving = flow * (tails < len(ascent.vehicles))
        self.weight = float(leaving.sum()) / size
        """The vehicles that each tour stands for."""
        self.paths = np.zeros((0, 0), int)
        """A row of the pool's vertices for each tour. A short one repeats its last."""
        if self.weight:
            # The links come in the order of their tails, so each vertex has one stretch of the running sum.
            ends, steps = np.cumsum(flow), []
            vertices = np.arange(heads.max() + 1)
            firsts, lasts = np.searchsorted(tails, vertices), np.searchsorted(tails, vertices, "right") - 1
            link = rng.choice(len(flow), size, p=leaving / leaving.sum())
            while True:
                steps.append(at := heads[link])
                if not (goes_on := firsts[at] <= lasts[at]).any():
                    break
                first, last = firsts[at[goes_on]], lasts[at[goes_on]]
                drawn = rng.uniform(ends[first] - flow[first], ends[last])
                link[goes_on] = np.searchsorted(ends, drawn).clip(first, last)
            self.paths = np.array(steps).T
        self.nodes = np.array(ascent.kernel.nodes())[self.paths]
        """As the paths, with −1 for a depot."""
        serves = np.zeros((len(self.paths), 2 * ascent.n + 1), np.float32)
        np.put_along_axis(serves, self.nodes, 1, axis=1)
        self.serves = np.ascontiguousarray(serves[:, : ascent.n])
        self.together = self.weight * (self.serves.T @ self.serves)
        """How often each two trips share a tour."""
        ascent.halt.spend(work.SAMPLED_STOP * self.paths.size)
