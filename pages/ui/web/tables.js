// Sorts a table of results by a click on a heading, and unfolds its later rows.
const NEXT_ORDER = { none: "ascending", ascending: "descending", descending: "none" };
const inWords = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

// Cells without a number come after those with one, and empty cells last, whichever way the column runs.
function compareCells(first, second, direction) {
  const kindOf = (cell) => (cell.dataset.order !== undefined ? 0 : cell.textContent ? 1 : 2);
  if (kindOf(first) !== kindOf(second)) return kindOf(first) - kindOf(second);
  if (kindOf(first) === 0) return direction * (first.dataset.order - second.dataset.order);
  return direction * inWords.compare(first.textContent, second.textContent);
}

function sortBy(heading) {
  const order = NEXT_ORDER[heading.ariaSort ?? "none"];
  for (const other of heading.parentElement.cells) other.ariaSort = null;
  heading.ariaSort = order;
  const body = heading.closest("table").tBodies[0];
  const rows = [...body.rows].sort((first, second) => first.dataset.place - second.dataset.place);
  const inView = rows.filter((row) => !row.hidden).length;
  if (order !== "none") {
    const [column, direction] = [heading.cellIndex, order === "ascending" ? 1 : -1];
    rows.sort((first, second) => compareCells(first.cells[column], second.cells[column], direction));
  }
  rows.forEach((row, at) => (row.hidden = at >= inView));
  body.append(...rows);
}

function followTableClick({ target }) {
  const button = target.closest?.(".results :is(th button, button.more)");
  if (button?.closest("th")) sortBy(button.closest("th"));
  else if (button) {
    for (const row of button.closest(".results").querySelectorAll("tr")) row.hidden = false;
    button.hidden = true;
  }
}

document.addEventListener("click", (window.bowknotTableClick ??= followTableClick));
