"""What a study needs once it has been read, to be one of the current format."""

from ..edits.money import with_amounts_as_parameters
from ..study.alternatives import Alternative
from ..study.schema import Study


def upgraded(study: Study, version: int) -> Study:
    new = with_amounts_as_parameters(_with_doing_nothing_marked(study) if version < 3 else study)
    if new is study or not study.decisions:
        return new
    # A recorded decision must not take this for a change to the model.
    same = {study.model_fingerprint: new.model_fingerprint}
    return new.changed(
        decisions=[one.changed(fingerprint=same.get(one.fingerprint, one.fingerprint)) for one in new.decisions]
    )


def _with_doing_nothing_marked(study: Study) -> Study:
    """Before format 3 it needed no mark. It changes nothing, and is said to be free or leads the list."""

    def is_meant(one: Alternative) -> bool:
        leads = len(study.alternatives) > 1 and one is study.alternatives[0]
        return one.changes_nothing and not one.has_costs and (leads or one.costs_entered)

    meant = next(filter(is_meant, study.alternatives), None)
    if meant is None or any(one.stands_for_baseline for one in study.alternatives):
        return study
    return study.changed(
        alternatives=[one.changed(is_baseline=True) if one is meant else one for one in study.alternatives]
    )
