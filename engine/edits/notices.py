"""What an edit did besides what was asked for, or left as it was against expectation."""

from collections.abc import Iterator

from ..study.fault_trees import FaultTree
from ..study.parameters import Parameter
from ..study.schema import Study
from .into_alternative import baseline_notices
from .one_chance import model_names, models_using


def notices(before: Study, after: Study, alternative: str | None = None) -> list[str]:
    return [
        *baseline_notices(before, after, alternative),
        *_lost_changes(before, after),
        *_new_best_estimates(before, after),
        *_shared_barriers(before, after),
        *_trees_for_layers(before, after),
    ]


def _lost_changes(before: Study, after: Study) -> list[str]:
    return [
        f'"{one.title}" no longer changes "{before.index.elements[key].title}", which is gone. Undo brings it back.'
        for one in before.alternatives
        if one.key in after.index.elements and len(after.index.needs[one.key]) < len(before.index.needs[one.key])
        for key in before.index.needs[one.key]
        if key not in after.index.elements and key[1] not in one.cost_parameters
    ]


def _shared_barriers(before: Study, after: Study) -> Iterator[str]:
    """A layer's PFD is typed in one place, and holds in every scenario and bow-tie that uses the barrier."""
    for layer in (layer for layer in after.layers if layer.pfd):
        old = before.index.elements.get(("parameter", layer.pfd or ""))
        is_changed = isinstance(old, Parameter) and old.value not in (None, after.parameter(layer.pfd).value)
        if old and is_changed and len(models := models_using(after, old.key)) > 1:
            yield (
                f'"{layer.title}" is one barrier, so its new chance of failing holds in {model_names(models)}. '
                "If this is another one, undo, and give it a name of its own."
            )


def _trees_for_layers(before: Study, after: Study) -> Iterator[str]:
    for layer in (layer for layer in after.layers if layer.pfd):
        tree = after.index.elements.get(("model", after.parameter(layer.pfd).measure or ""))
        if isinstance(tree, FaultTree) and tree.key not in before.index.elements and layer.one_with:
            yield f'"{layer.title}" takes its PFD from its bow-tie, through the new fault tree "{tree.title}".'


def _new_best_estimates(before: Study, after: Study) -> Iterator[str]:
    for new in after.parameters:
        old = before.index.elements.get(new.key)
        if not isinstance(old, Parameter) or new.value in (None, old.value):
            continue
        if old.derived and not new.derived:
            yield f'"{new.title}" is now set by hand. What is behind it still counts. Clear it to compute it again.'
        if old.distribution and new.distribution and old.source == new.source:
            title = new.distribution.title
            if new.distribution.has_own_position and new.distribution != old.distribution:
                yield f'The {title} distribution of "{new.title}" was rescaled to follow its new best estimate.'
            elif new.distribution.ignores_best and new.range == old.range:
                yield f'The {title} distribution of "{new.title}" stays as it was: only low and high move it.'
            elif new.distribution.kind == "normal" and new.distribution == old.distribution:
                yield f'The normal distribution of "{new.title}" moved with it, and keeps its standard deviation.'
        if (
            old.value is not None
            and (new.fuzzy or new.evidence)
            and (new.fuzzy, new.evidence) == (old.fuzzy, old.evidence)
        ):
            yield f'The experts\' opinions on "{new.title}" stay as they were.'
