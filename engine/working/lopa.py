"""The working of a LOPA scenario, cause by cause, and of a safety function, group by group."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from ..models.base import PROBABILITY
from ..models.credit import contest_against
from ..models.lopa import SIL_BORDERS, CompiledScenario, is_above, pfd_in
from ..models.safety_function import CompiledSafetyFunction, group_pfd
from ..study.keys import PartKey
from ..study.lopa import Cause, Layer, Modifier, VotedGroup
from .exact import TIME_AVERAGE, Circuitry, Solved, shared_words
from .quantities import Limit, Quantity
from .terms import Term, as_term, product, ratio, total
from .worker import Worker


class Factor(NamedTuple):
    """A row of a LOPA sheet, for one cause. The factor for shared events has no element."""

    of: Cause | Modifier | Layer | None
    term: Term


class ScenarioWorker(Worker):
    compiled: CompiledScenario

    def work_out(self, key: str) -> Quantity:
        causes, cause_id = self.compiled.causes, PartKey.parse(key).member
        if cause_id:
            return self._cause(self.scope.study.find(Cause, cause_id), key)
        if key == "unmitigated":
            return self.as_result(key, total(map(self._unmitigated, causes)))
        if key == "reduction":
            return self.as_result(key, self.result("") / self.scope.parameter(self.model.tolerable))
        if key == "sil":
            passed = (is_above(self.result("reduction"), border) for border in SIL_BORDERS)
            return self.as_result(key, total(passed), note="SIL n covers a reduction from 10^n up to 10^(n + 1).")
        return self.as_result(key, total(self.result(str(PartKey("", cause.id))) for cause in causes))

    def factors(self, cause: Cause, mitigated: bool = True) -> list[Factor]:
        scope = self.scope
        start = self.number(("start", cause.id), cause.title, "per year", scope.parameter(cause.frequency or ""))
        found = [Factor(cause, start)]
        for condition in self.compiled.conditions(cause):
            chance = scope.parameter(condition.probability or "")
            found.append(Factor(condition, self.number(condition.key, condition.title, PROBABILITY, chance)))
        for credit in (credit for credit in self.compiled.credits if mitigated and credit.cause is cause):
            layer = credit.layer
            if credit.withheld:
                found.append(Factor(layer, self.no_credit(layer.key, layer.title, credit.withheld)))
            else:
                pfd = scope.parameter(layer.pfd or "")
                found.append(Factor(layer, self.number(layer.key, layer.title, PROBABILITY, pfd)))
        if self.compiled.together(cause, mitigated).matters:
            found += (Factor(None, factor) for factor in self._together(cause, mitigated))
        return found

    def _cause(self, cause: Cause, key: str) -> Quantity:
        scope, factors = self.scope, self.factors(cause)
        refused = [one.layer for one in self.compiled.credits if one.cause is cause and one.dependent and one.layer.pfd]
        plain = [factor.term for factor in factors if factor.of] + [scope.parameter(one.pfd or "") for one in refused]
        claimed = {layer.id: self.compiled.parties[layer.id] for layer in self.compiled.claimed(cause)}
        rivals = contest_against(scope.study, self.compiled.start(cause), claimed, pfd_in).rivals
        return self.as_result(
            key,
            product(factor.term for factor in factors),
            plain=product(plain) if refused else None,
            frozen=scope.behind(("layer", name) for name in rivals),
        )

    def _unmitigated(self, cause: Cause) -> Quantity:
        formula = product(factor.term for factor in self.factors(cause, mitigated=False))
        return self.step(("unmitigated", cause.id), f"{cause.title}, without layers", "per year", formula)

    def _together(self, cause: Cause, mitigated: bool) -> Iterator[Quantity]:
        """Of the factors that come from trees: how often all occur, over the product of each one's own value."""
        joint, topic = self.compiled.together(cause, mitigated), ("together", cause.id, mitigated)
        tree, roots = joint.build()
        circuitry = Circuitry(self, tree)
        solved = Solved(circuitry, roots, nested=False)
        each = zip(roots, joint.are_frequencies, strict=True)
        name = "Shared events and tests"
        found = [solved.odds(root, (topic, root), name).of(is_frequency) for root, is_frequency in each]
        apart, shared = product(found[:-1]), circuitry.shared(roots[:-1])
        why = [shared_words(shared)] if shared else []
        why += [TIME_AVERAGE] if circuitry.are_tested_together(roots[:-1]) else []
        factor = ratio(found[-1], apart)
        if why:
            yield self.step(topic, name, "times", factor, note=" ".join(why), is_correction=True)


class SafetyFunctionWorker(Worker):
    compiled: CompiledSafetyFunction

    def work_out(self, key: str) -> Quantity:
        if group_id := PartKey.parse(key).member:
            group, values = self.scope.study.find(VotedGroup, group_id), self.scope.values
            own = group_pfd(group, values, values[group.interval], partial(self._named, group))
            return self.as_result(key, own, note=f"It votes {group.voting}.")
        pfd = total(self.result(str(PartKey("", group.id))) for group in self.compiled.groups)
        return self.as_result(key, pfd, limits=[Limit(pfd > 1, f'The PFDavg of "{self.model.title}" is above 1')])

    def _named(self, group: VotedGroup, name: str, unit: str, step: Any) -> Any:
        term = as_term(step)
        return term if isinstance(term, Quantity) else self.step((group.id, name), f"{group.title}: {name}", unit, term)
