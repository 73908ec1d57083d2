import threading
from concurrent.futures import ThreadPoolExecutor

from engine.cached import kept_with_argument
from engine.study import schema
from tests.support import gate, tree


def test_a_value_is_computed_once_for_each_object():
    class Owner:
        pass

    calls = []
    value = kept_with_argument(lambda owner: calls.append(owner) or len(calls))
    first, second = Owner(), Owner()
    assert [value(first), value(second), value(first)] == [1, 2, 1]


def test_two_studies_are_worked_on_at_the_same_time(monkeypatch):
    """Each waits inside the property for the other to get there, which one lock for both would never allow."""
    both_inside = threading.Barrier(2, timeout=20)
    monkeypatch.setattr(schema, "barrier_register", lambda study: [both_inside.wait()])
    studies = [tree({"a": chance}, gate("T", "or", "a")) for chance in (0.1, 0.2)]
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(lambda study: study.barriers, studies)) == [[0], [1]]
