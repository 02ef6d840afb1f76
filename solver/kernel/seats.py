"""States each of the seven risk models in the terms of the kernel, which says whether parties fit."""

import math
from functools import lru_cache
from statistics import NormalDist

from solver.documents.load import Party
from solver.documents.policy import Risk, RiskModel
from solver.kernel import _native
from solver.model.load_laws import extreme_law, stated_law

_BY_LAWS = {
    "tight": _native.Overflow.ANY_DEPENDENCE,
    "tight_independent": _native.Overflow.INDEPENDENT,
    "histogram": _native.Overflow.EXACT,
}


class Seating:
    """A risk model's rule, and each party as that rule sees it."""

    def __init__(self, model: RiskModel, psi: float, correlation: float) -> None:
        self._model, self._psi = model, psi
        factors = {"normal": -NormalDist().inv_cdf(psi), "mean_variance": math.sqrt(1 - psi) / math.sqrt(psi)}
        overflow = _BY_LAWS.get(model, _native.Overflow.MOMENTS)
        self.rule = _native.RiskRule(overflow, psi, correlation, factors.get(model, 0.0))
        self.party = lru_cache(maxsize=8192)(self._party)

    def taken(self, party: Party) -> float:
        """The seats that a party takes, whoever rides with it. Some models hold back more for all."""
        if self._model == "deterministic":
            return party.booked
        if self._model == "bounded_support":
            return party.mean + math.sqrt(-math.log(self._psi) / 2) * (party.max - party.min)
        return party.mean

    def _party(self, party: Party) -> _native.Party:
        law = stated_law(party) if self._model == "histogram" else extreme_law(party)
        return _native.Party(self.taken(party), party.mean, party.variance, party.min, party.max, law)


_seating = lru_cache(maxsize=64)(Seating)


def seating(risk: Risk) -> Seating:
    return _seating(risk.model, risk.violation_probability, risk.correlation)
