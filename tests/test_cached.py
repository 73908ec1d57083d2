import threading
from concurrent.futures import ThreadPoolExecutor

from engine.cached import cached_property
from engine.study import schema
from tests.support import gate, tree


def test_a_value_is_computed_once():
    class Counter:
        calls = 0

        @cached_property
        def value(self):
            self.calls += 1
            return [self.calls]

    counter = Counter()
    assert counter.value is counter.value and counter.calls == 1


def test_two_studies_are_worked_on_at_the_same_time(monkeypatch):
    """Each waits inside the property for the other to get there, which one lock for both would never allow."""
    both_inside = threading.Barrier(2, timeout=20)
    monkeypatch.setattr(schema, "barrier_register", lambda study: [both_inside.wait()])
    studies = [tree({"a": chance}, gate("T", "or", "a")) for chance in (0.1, 0.2)]
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(lambda study: study.barriers, studies)) == [[0], [1]]


def test_a_subclass_can_build_on_the_inherited_value():
    class Parent:
        @cached_property
        def value(self):
            return 1

    class Child(Parent):
        @cached_property
        def value(self):
            return super().value + 1

    child = Child()
    assert (child.value, child.value) == (2, 2)
