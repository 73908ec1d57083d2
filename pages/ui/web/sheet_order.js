// The order in which a sheet shows its rows. It is a view only: edits go by each row's id.
/* exported sortedBy, inOrderShown */
const COLLATOR = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
const LEADING_NUMBER = /^[×≈$€£¥₹\s]*([-−]?\d[\d.,\u00a0]*(?:e[-+]?\d+)?)/;

function sortKey(text, column, decimalMark) {
  if (column.readonly && column.choices.includes(text)) return column.choices.indexOf(text);
  const digits = column.kind === "number" && LEADING_NUMBER.exec(text)?.[1];
  if (!digits) return text;
  const ungrouped = digits.replace(decimalMark === "," ? /[.\u00a0]/g : /[,\u00a0]/g, "");
  return parseFloat(ungrouped.replace(",", ".").replace("−", "-"));
}

// Numbers come before words, and empty cells last, whichever the direction.
function sortedBy(rows, column, direction, decimalMark) {
  const group = (key) => (typeof key === "number" ? 0 : key ? 1 : 2);
  const compare = (a, b) => group(a) - group(b) || direction * (typeof a === "number" ? a - b : COLLATOR.compare(a, b));
  const keyed = rows.map((row) => ({ row, key: sortKey(row.cells[column.key] ?? "", column, decimalMark) }));
  return keyed.sort((a, b) => compare(a.key, b.key)).map(({ row }) => row);
}

// The rows where they were shown before. `placeOf` gives that place; a row without one stays ahead of its follower.
function inOrderShown(rows, placeOf) {
  let follower = Number.MAX_SAFE_INTEGER;
  const placed = rows.toReversed().map((row) => {
    const place = placeOf(row);
    follower = place ?? follower;
    return { row, place: follower, isKnown: place !== undefined };
  });
  return placed
    .reverse()
    .sort((a, b) => a.place - b.place || a.isKnown - b.isKnown)
    .map(({ row }) => row);
}
