// Ranges as Excel copies them, and where pasted rows go.
function toClipboard(rows) {
  const quoted = (text) => (/["\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  // An apostrophe keeps a spreadsheet from running text as a formula. Pasting here takes it off again.
  const safe = (text) => (/^[=@]|^[+-](?![\d.,]+(e[+-]?\d+)?$)/i.test(text) ? `'${text}` : text);
  return rows.map((row) => row.map((text) => quoted(safe(text))).join("\t")).join("\r\n");
}

function fromClipboard(pasted) {
  const text = pasted.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  const cell = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/y;
  const rows = [[]];
  for (;;) {
    const [, quoted, plain, end] = cell.exec(text);
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/^'(?=[=@+-])/, ""));
    if (!end) return rows;
    if (end === "\n") rows.push([]);
  }
}

const plainName = (text) => text.normalize("NFKC").toLowerCase().split(/\s+/).filter(Boolean).join(" ");
const looksNumeric = (text) => /^\s*([^\p{L}\d]{0,3}\d|once\b|twice\b|every\b|computed$|$)/iu.test(text);

const plainTitle = (text) => plainName(text.replace(/\(.*/, "")).replace(/[^\p{L}\d]/gu, "").replace(/s$/, "");
const UNIT = { key: "unit of the numbers", title: "Unit" };

function rowsByName(rows, namedBy) {
  const found = new Map();
  for (const row of rows) {
    for (const name of new Set([row.cells[namedBy] ?? "", row.cells.id ?? ""].map(plainName))) {
      if (name) found.set(name, [...(found.get(name) ?? []), row]);
    }
  }
  return found;
}

// Each pasted column's own, if the first line is headings.
function headedColumns([first, ...others], columns) {
  const titled = first.map((text) => {
    if (plainTitle(text) === "unit") return UNIT;
    return text.trim() ? columns.find((one) => [one.title, one.key, ...one.also].some((title) => plainTitle(title) === plainTitle(text))) : undefined;
  });
  const known = titled.filter(Boolean).length;
  const overNumbers = titled.some((column, at) => column?.kind === "number" && others.every((line) => looksNumeric(line[at] ?? "")));
  return others.length && (known >= Math.max(2, first.length / 2) || overNumbers) ? titled : null;
}

// Names count wherever the paste starts, and in whichever column they stand.
function withNames(targets, lines, { columns, nameColumn, byName, left, headed, adding }) {
  const filled = lines.filter((line) => line.some((text) => text.trim()));
  const hits = (at) => filled.filter((line) => byName.has(plainName(line[at] ?? ""))).length;
  const isWords = (at) => filled.every((line) => !looksNumeric(line[at] ?? ""));
  const width = Math.max(...lines.map((line) => line.length));
  const likeliest = (places) => places.reduce((one, other) => (hits(other) > hits(one) ? other : one), places[0]);
  if (headed) {
    const at = likeliest([...Array(width).keys()].filter((place) => !targets[place] && (hits(place) || (place === 0 && isWords(0)))));
    return targets.includes(nameColumn) || at === undefined ? targets : Object.assign([...targets], { [at]: nameColumn });
  }
  const best = likeliest([...Array(width).keys()]);
  const wordsOnNumbers = targets[0]?.kind === "number" && isWords(0);
  const nameIsLast = !adding && targets[0] === nameColumn && !hits(0) && isWords(best) && filled.every((line) => looksNumeric(line[0]));
  const isMisplaced = !targets.includes(nameColumn) && !targets[best]?.choices.length && (targets[best]?.kind !== "number" || isWords(best));
  if (!wordsOnNumbers && !(hits(best) && (nameIsLast || isMisplaced))) return targets;
  return columns.slice(Math.max(left, columns.indexOf(nameColumn) + 1)).slice(0, width - 1).toSpliced(wordsOnNumbers ? 0 : best, 0, nameColumn);
}

// Gives { changes: [{ row, cells }], unmatched: [{ name, cells, why }], dropped: [words] }. A row of null is a new one.
function planPaste(pasted, { columns, rows, namedBy, grows }, top, left) {
  const nameColumn = columns.find((column) => column.key === namedBy);
  const isOutline = nameColumn && pasted.every((line) => line.length === 1 && line[0].includes("="));
  const whole = isOutline ? pasted.map(([text]) => text.match(/(.*)=(.*)/s).slice(1).map((part) => part.trim())) : pasted;
  const headed = headedColumns(whole, columns);
  const lines = headed ? whole.slice(1) : whole;
  const width = Math.max(...lines.map((line) => line.length));
  const byName = rowsByName(nameColumn ? rows : [], namedBy);
  const adding = grows && top >= rows.length;
  let targets = headed ?? columns.slice(left, left + width);
  if (nameColumn && width > 1) targets = withNames(targets, lines, { columns, nameColumn, byName, left, headed, adding });
  const namesAt = nameColumn && (width > 1 || lines.length > 1) ? targets.indexOf(nameColumn) : -1;
  const [changes, unmatched, dropped, seen] = [[], [], new Set(), new Set()];

  function cellsOf(line, row) {
    const unit = (line[targets.indexOf(UNIT)] ?? "").trim();
    const suffix = ["", "-", "probability", row?.cells.unit].includes(unit) ? "" : ` ${unit}`;
    const cells = {};
    for (const [at, text] of line.entries()) {
      const column = targets[at];
      if (column === UNIT || (row && at === namesAt)) continue;
      if (column && !column.readonly) cells[column.key] = column.kind === "number" && text.trim() ? text + suffix : text;
      else if (text.trim() && text !== row?.cells[column?.key]) dropped.add(headed ? `the column "${whole[0][at] ?? ""}"` : `column ${at + 1} of what you pasted`);
    }
    return cells;
  }

  for (const [offset, line] of lines.entries()) {
    const name = line[Math.max(0, namesAt)] ?? "";
    const found = byName.get(plainName(name)) ?? [];
    if (!line.some((text) => text.trim()) && (namesAt >= 0 || !rows[top + offset])) continue;
    if (namesAt < 0) {
      if (rows[top + offset] || grows) changes.push({ row: rows[top + offset] ?? null, cells: cellsOf(line, rows[top + offset]) });
      else unmatched.push({ name, why: "beyond the last row" });
    } else if (name.trim() && seen.has(plainName(name))) unmatched.push({ name, why: "pasted twice; the first is used" });
    else if (found.length > 1) unmatched.push({ name, why: "several rows have this name" });
    else if (found.length || adding) changes.push({ row: found[0] ?? null, cells: cellsOf(line, found[0]) });
    else unmatched.push({ name, cells: grows && cellsOf(line), why: "no row has this name" });
    seen.add(plainName(name));
  }
  return { changes, unmatched, dropped: [...dropped] };
}
