import signal
import subprocess
import sys
import threading
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from engine import logic
from engine.logic import deep_stack
from engine.logic.deep_stack import run_with_stack
from tests.support import close

DEEP = 10_000
ON_A_SMALL_STACK = """
import threading
import numpy as np
from engine import logic

circuit = logic.Circuit()
none = circuit.negation(circuit.any_of([circuit.variable() for _ in range(6000)]))

def solve():
    print(logic.search(circuit, [none]).solve().probabilities(np.full((6000, 1), 1e-4))[0, 0])
    print(logic.minimal_cut_sets(circuit, none).count)

logic.load_kernels()
threading.stack_size(256 * 1024)
threading.Thread(target=solve).start()
"""


def test_a_deep_diagram_is_solved_from_a_small_stack():
    command = [sys.executable, "-c", ON_A_SMALL_STACK]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert list(map(float, done.stdout.split())) == close([(1 - 1e-4) ** 6000, 1])


def endless(checkpoint):
    while True:
        checkpoint(7)


def solver_threads():
    return [thread for thread in threading.enumerate() if thread.name == "solver"]


@pytest.mark.parametrize("levels", [1, DEEP])
def test_progress_is_told_in_the_callers_thread_and_can_cancel(levels, monkeypatch):
    monkeypatch.setattr(deep_stack, "REPORT_SECONDS", 0.001)
    threads = set()

    def report(done):
        threads.add(threading.current_thread())
        if done == 7:
            raise SystemExit

    with pytest.raises(SystemExit):
        run_with_stack(levels, endless, report)
    assert (threads, solver_threads(), threading.stack_size()) == ({threading.current_thread()}, [], 0)


def test_ctrl_c_ends_the_work():
    def interrupted(checkpoint):
        signal.raise_signal(signal.SIGINT)
        endless(checkpoint)

    # A test run in the background may have inherited an ignored signal.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            run_with_stack(DEEP, interrupted, lambda done: None)
    finally:
        signal.signal(signal.SIGINT, usual)
    for thread in solver_threads():
        thread.join()


def test_an_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        run_with_stack(DEEP, lambda checkpoint: 1 / 0, lambda done: None)


def test_without_a_stack_the_logic_is_too_large(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    circuit = logic.Circuit()
    top = circuit.any_of([circuit.variable() for _ in range(601)])
    with pytest.raises(logic.TooLarge):
        logic.search(circuit, [top]).solve()
    assert threading.stack_size() == 0


def test_long_cut_sets_need_little_memory():
    circuit, pairs = logic.Circuit(), 1500
    top = circuit.all_of([circuit.any_of([circuit.variable(), circuit.variable()]) for _ in range(pairs)])
    sets = logic.minimal_cut_sets(circuit, top)
    tracemalloc.start()
    try:
        by_order, ranked = sets.by_order, sets.most_probable(np.tile([1, 0.5], pairs), 3)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert by_order == (0,) * (pairs - 1) + (2**pairs,)
    assert [(len(members), product) for members, product in ranked] == [(pairs, 1), (pairs, 0.5), (pairs, 0.5)]
    assert peak < 5e6
