"""An event tree as SVG: a column for each barrier, and the end events on the right."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping

import numpy as np

from ...formats.numbers import format_number, notation_for
from ...models.base import PER_YEAR
from ...models.trees.bow_tie import CompiledBowTie
from ...study.bow_ties import Step
from ...study.keys import Path, Selection
from ...study.laws import Values
from . import svg
from .barrier_lines import amount_words
from .layout import spread
from .look import LIT, Look, impaired_cares, shade, status_word, was

STEM, COLUMN, END_WIDTH, HEADER = 84, 104, 206, 66
SCALE = 0.82


def draw_event_tree(compiled: CompiledBowTie, values: Values, look: Look) -> svg.Drawing:
    model, reached = compiled.model, compiled.path_values(values)
    steps = _unfolded(compiled, reached, _leaf_shares(compiled, values, reached, compiled.main.id), look)
    leaves = [step for step in steps.values() if (*step.path, 0) not in steps]
    notation = notation_for((reached[path] for path in steps), 3)
    cards = {leaf.path: _end_lines(compiled, leaf, reached[leaf.path], values, notation) for leaf in leaves}
    if look.baseline and isinstance(original := look.baseline.models[model.id], CompiledBowTie):
        before = original.path_values(look.baseline.best_values(model.id))
        for path, (_, facts) in cards.items():
            facts += filter(None, [was(reached[path], before.get(path))])
    for path, chance in look.posterior.paths.items() if look.posterior else ():
        if path in cards:
            cards[path][1].append(f"As observed: {format_number(chance, 3)}")
    shares = _leaf_shares(compiled, values, reached, look.colour_by)
    lit = {path[:depth] for path in look.lit_paths for depth in range(len(path) + 1)}
    height = max(len(name) + len(facts) for name, facts in cards.values()) * svg.LINE_HEIGHT + 12
    rows = _rows(steps, leaves, height)
    asked = [one for one in model.barriers if any(step.barrier is one for step in steps.values())]
    left = {barrier.id: STEM + COLUMN * position for position, barrier in enumerate(asked)}
    right = STEM + COLUMN * len(asked) + 8
    bottom = max(rows.values()) + height / 2
    under, over, graph = [], [], []
    impaired = impaired_cares(compiled.study)
    for barrier in asked:
        x = left[barrier.id]
        under.append(svg.box(x + 2, HEADER, COLUMN - 4, bottom - HEADER, "#f7f9fc", "none"))
        care = impaired.get(
            ("node", barrier.failure_node) if barrier.failure_node else ("barrier", model.id, barrier.id)
        )
        status = [status_word(care).upper()] if care else []
        lines = svg.wrap(barrier.title, COLUMN - 12, 16, 3 - len(status)) + status
        title = svg.paragraph(x + COLUMN / 2, HEADER / 2 - 2, lines, bold=True)
        frame = svg.box(x + 2, 0, COLUMN - 4, HEADER - 4, svg.GATE_FILL)
        role = {"is": "condition" if barrier.is_condition else "barrier"}
        over.append(svg.selectable(Selection("barrier", barrier.id), barrier.title, frame, title, **role))
    for path, step in steps.items():
        x, y = left[step.barrier.id] if step.barrier else 0, rows[path]
        corner = [(x, rows[path[:-1]])] if path else []
        stop = right if path in cards else left[step.branch.barrier or ""]
        share = reached[path] / reached[()] if reached[()] > 0 else math.nan
        width = 1.5 if math.isnan(share) else 1.2 + 5 * math.sqrt(min(share, 1))
        under.append(svg.line(*corner, (x, y), (stop, y), width=width, colour=LIT if path in lit else "#5b7896"))
        over.append(_branch_label(compiled, step, reached, notation, x, y))
        outcome = (
            f"{step.barrier.title}: {step.barrier.outcomes[step.branch.outcome].name}" if step.barrier else "Start"
        )
        words = (" ".join(cards[path][0]), *cards[path][1]) if path in cards else (format_number(reached[path]),)
        graph.append(svg.Vertex(_vertex_name(path), (outcome, *words), _vertex_name(path[:-1]) if path else None))
        if path in cards:
            name, facts = cards[path]
            unfinished = any("no value" in fact for fact in facts)
            fill = svg.MISSING_FILL if unfinished else shade(shares.get(path, 0)) if shares else svg.EVENT_FILL
            top = y - height / 2 + 6
            parts = (
                svg.box(right, y - height / 2, END_WIDTH, height, fill, LIT if path in lit else svg.LINE),
                svg.paragraph(right + 8, top + len(name) * svg.LINE_HEIGHT / 2, name, "start", bold=True),
                *(
                    svg.text(right + 8, top + (len(name) + row) * svg.LINE_HEIGHT + 15, fact, 15, "start")
                    for row, fact in enumerate(facts)
                ),
            )
            about = (
                {"fold": str(step.key("branch"))}
                if step.branch.branches
                else {"row": str(Selection("outcome", step.branch.end or ""))}
            )
            over.append(svg.selectable(step.key("end"), " ".join(name), *parts, **about))
    return svg.Drawing(
        svg.scaled(SCALE, "".join(under + over)), SCALE * (right + END_WIDTH), SCALE * bottom, tuple(graph)
    )


def _unfolded(
    compiled: CompiledBowTie, reached: Mapping[Path, float], shares: Mapping[Path, float], look: Look
) -> dict[Path, Step]:
    """Forks are opened while there is room, the one that carries most first."""
    most_columns = (look.room.width / SCALE - STEM - END_WIDTH - 8) // COLUMN
    most_rows = (look.room.most_height / SCALE - HEADER) // (62 + 19 * max(0, len(compiled.model.categories) - 1))
    carried: dict[Path, float] = defaultdict(float)
    for leaf in compiled.leaves:
        for depth in range(len(leaf.path) + 1):
            carried[leaf.path[:depth]] += np.nan_to_num(shares.get(leaf.path, 0) if shares else reached[leaf.path])
    opened, asked, rows = set[Path](), set[str | None](), 1
    for path in sorted(compiled.paths.forks, key=lambda path: (-carried[path], len(path))):
        branch = compiled.steps[path].branch
        fits = rows + len(branch.branches) - 1 <= most_rows and len(asked | {branch.barrier}) <= most_columns
        if (not path or path[:-1] in opened) and look.folds.get(str(Selection.on_path("branch", path)), fits):
            opened.add(path)
            asked.add(branch.barrier)
            rows += len(branch.branches) - 1
    return {path: step for path, step in compiled.steps.items() if not path or path[:-1] in opened}


def _vertex_name(path: Path) -> str:
    return "_".join(["b", *map(str, path)])


def _leaf_shares(
    compiled: CompiledBowTie, values: Values, reached: Mapping[Path, float], measure_id: str | None
) -> dict[Path, float]:
    key = next((measure.key for measure in compiled.measures if measure.id == measure_id), None)
    if not key or math.isnan(reached[()]):
        return {}
    roots = compiled.root_values(values)[:, 0]
    parts = {compiled.leaves[n - 1].path: weight[0] * roots[n] for n, weight in compiled.weights(key, values).items()}
    total = sum(parts.values())
    return {path: part / total for path, part in parts.items()} if total else {}


def _rows(steps: Mapping[Path, Step], leaves: list[Step], height: float) -> dict[Path, float]:
    """Short paths are padded to full length, so that Graphviz gives each end event a row of its own."""
    depth = max(map(len, steps))
    padded = [leaf.path + (0,) * (depth - len(leaf.path)) for leaf in leaves]
    boxes = {path: n for n, path in enumerate(dict.fromkeys(p[:end] for p in padded for end in range(depth + 1)))}
    across = spread(tuple(boxes[path[:-1]] if path else None for path in boxes), (height,) * len(boxes), 8)
    rows = {leaf.path: HEADER + 6 + across[boxes[path]] for leaf, path in zip(leaves, padded, strict=True)}
    for path, step in reversed(list(steps.items())):
        if path not in rows:
            after = step.branch.branches
            rows[path] = (rows[(*path, 0)] + rows[(*path, len(after) - 1)]) / 2
    return rows


def _branch_label(
    compiled: CompiledBowTie,
    step: Step,
    reached: Mapping[Path, float],
    notation: Callable[[float], str],
    x: float,
    y: float,
) -> str:
    """Above the line its name, below it its probability given the path so far."""
    width = COLUMN if step.barrier else STEM
    if step.barrier:
        name = step.barrier.outcomes[step.branch.outcome].name
        before = reached[step.path[:-1]]
        value = reached[step.path] / before if before > 0 else math.nan
        title, shown = f"{step.barrier.title}: {name}", "?" if math.isnan(value) else format_number(value, 3)
    else:
        count = compiled.model.count and compiled.study.parameter(compiled.model.count).value
        name, title = "Start" if count is None else f"× {format_number(count or 0)}", "Start"
        suffix = "/yr" if compiled.unit == PER_YEAR else ""
        shown = "?" if math.isnan(reached[()]) else notation(reached[()]) + suffix
    return svg.selectable(
        step.key("branch"),
        title,
        svg.box(x + 5, y - 25, width - 10, 50, "transparent", "none"),
        svg.text(x + width / 2, y - 8, svg.wrap(name, width - 10, 16, 1)[0]),
        svg.text(x + width / 2, y + 20, shown, 16, bold=True),
    )


def _end_lines(
    compiled: CompiledBowTie, leaf: Step, value: float, values: Values, notation: Callable[[float], str]
) -> tuple[list[str], list[str]]:
    end = next((end for end in compiled.model.ends if end.id == leaf.branch.end), None)
    frequency = "no value" if math.isnan(value) else notation(value) + ("/yr" if compiled.unit == PER_YEAR else "")
    facts = [frequency]
    for category in compiled.model.categories if end else ():
        amount = float(values[end.amount(category.id) if end else None][0])
        facts.append(f"no value: {category.title}" if math.isnan(amount) else amount_words(amount, category.unit))
    if len(facts) == 2 and svg.text_width(" · ".join(facts), 15) < END_WIDTH - 14:
        facts = [" · ".join(facts)]
    unnamed = "Further paths: click to unfold" if leaf.branch.branches else "No end event"
    name = svg.wrap(end.title if end else unnamed, END_WIDTH - 20, 16, 3)
    return name, [svg.wrap(fact, END_WIDTH - 14, 15, 1)[0] for fact in facts]
