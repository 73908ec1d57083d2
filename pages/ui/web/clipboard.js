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

// Gives { changes: [{ row, cells }], unmatched: [{ name, cells, why }] }. A row of null is a new one.
function planPaste(pasted, { columns, rows, namedBy, grows }, top, left) {
  let lines = pasted.filter((line) => line.some((text) => text.trim()) || pasted[0].length === 1);
  const nameAt = columns.findIndex((column) => column.key === namedBy);
  if (nameAt >= 0 && lines.every((line) => line.length === 1 && line[0].includes("="))) {
    lines = lines.map(([text]) => [text.slice(0, text.lastIndexOf("=")).trim(), text.slice(text.lastIndexOf("=") + 1).trim()]);
  }
  const byName = new Map();
  for (const row of nameAt < 0 ? [] : rows) {
    for (const name of new Set([row.cells[namedBy] ?? "", row.cells.id ?? ""].map(plainName))) {
      if (name) byName.set(name, [...(byName.get(name) ?? []), row]);
    }
  }
  const width = Math.max(0, ...lines.map((line) => line.length));
  const titled = lines[0]?.map((text) => columns.find((one) => [one.title, one.title.replace(/ \(.*/, ""), one.key].some((title) => plainName(title) === plainName(text))));
  const hasHeader = width > 1 && lines.length > 1 && titled.filter(Boolean).length >= Math.max(2, width / 2);
  if (hasHeader) lines = lines.slice(1);
  let targets = hasHeader ? titled : columns.slice(left, left + width);
  if (!hasHeader && nameAt >= 0 && width > 1) {
    // Names count wherever the paste starts, and in whichever column they stand.
    const hits = (at) => lines.filter((line) => byName.has(plainName(line[at] ?? ""))).length;
    const best = [...Array(width).keys()].reduce((one, other) => (hits(other) > hits(one) ? other : one));
    const wordsOnNumbers = targets[0]?.kind === "number" && lines.every((line) => !looksNumeric(line[0]));
    const elsewhere = targets[best]?.key !== namedBy && !targets.includes(columns[nameAt]) && !targets[best]?.choices.length;
    if (wordsOnNumbers || (hits(best) && (elsewhere || (best && !hits(0) && left === nameAt)))) {
      targets = columns.slice(Math.max(left, nameAt + 1)).slice(0, width - 1);
      targets.splice(wordsOnNumbers ? 0 : best, 0, columns[nameAt]);
    }
  }
  const cellsOf = (line) => Object.fromEntries(line.flatMap((text, at) => (targets[at] && !targets[at].readonly ? [[targets[at].key, text]] : [])));
  const spilled = lines.some((line) => line.some((text, at) => text.trim() && !targets[at]));
  const plan = { changes: [], unmatched: [], spilled };
  const position = nameAt < 0 ? -1 : targets.indexOf(columns[nameAt]);
  const seen = new Set();
  for (const [offset, line] of lines.entries()) {
    const cells = cellsOf(line);
    if (position < 0 || (width === 1 && lines.length === 1)) {
      if (rows[top + offset] || grows) plan.changes.push({ row: rows[top + offset] ?? null, cells });
      else plan.unmatched.push({ name: line[0], why: "beyond the last row" });
      continue;
    }
    const name = line[position] ?? "";
    const found = byName.get(plainName(name)) ?? [];
    if (!line.some((text) => text.trim())) continue;
    if (name.trim() && seen.has(plainName(name))) plan.unmatched.push({ name, why: "pasted twice; the first is used" });
    else if (found.length > 1) plan.unmatched.push({ name, why: "several rows have this name" });
    else if (found.length) plan.changes.push({ row: found[0], cells: Object.fromEntries(Object.entries(cells).filter(([key]) => key !== namedBy)) });
    else if (grows && top >= rows.length) plan.changes.push({ row: null, cells });
    else plan.unmatched.push({ name, cells: grows && cells, why: "no row has this name" });
    seen.add(plainName(name));
  }
  return plan;
}
