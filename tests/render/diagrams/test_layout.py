"""A large tree is laid out where it stops no other tab."""

import sys
from unittest.mock import Mock

from engine.render.diagrams import layout

BOXES = layout.MOST_BOXES_IN_PROCESS + 1
TREE = (None, *(child // 3 for child in range(BOXES - 1))), (100.0,) * BOXES, 10


def test_another_process_lays_it_out_and_if_none_starts_this_one_does_alike(monkeypatch):
    graph = Mock(wraps=layout.AGraph)
    monkeypatch.setattr(layout, "AGraph", graph)
    apart = layout.spread.__wrapped__(*TREE)
    assert not graph.called
    monkeypatch.setattr(sys, "executable", "no such program")
    assert layout.spread.__wrapped__(*TREE) == apart and graph.called
