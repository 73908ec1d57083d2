// Where pasted rows land. Run with `node --test`, or through test_scripts.py.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runInThisContext } from "node:vm";

const source = readFileSync(new URL("../../pages/ui/web/clipboard.js", import.meta.url), "utf8");
const { planPaste, fromClipboard, toClipboard } = runInThisContext(`${source}; ({ planPaste, fromClipboard, toClipboard })`);

const column = (key, title, more = {}) => ({ key, title, kind: "text", also: [], choices: [], readonly: false, ...more });
const COLUMNS = [
  column("name", "Input"),
  column("value", "Best", { kind: "number", also: ["Probability"] }),
  column("low", "Low", { kind: "number" }),
  column("high", "High", { kind: "number" }),
  column("source", "Source"),
  column("unit", "Unit", { readonly: true }),
];
const [NAME, BEST, LOW, , SOURCE] = COLUMNS.keys();
const NAMES = ["Pump", "Valve", "Power"];

// In the text, a bar stands for a tab. Each landing is the row's id, or null for a new row, and its cells.
function paste(text, top, left, { names = NAMES, ...sheet } = {}) {
  const rows = names.map((name, at) => ({ id: `row${at}`, cells: { name, unit: "per year" } }));
  const plan = planPaste(fromClipboard(text.replaceAll("|", "\t")), { columns: COLUMNS, rows, namedBy: "name", grows: true, ...sheet }, top, left);
  return {
    landings: plan.changes.map(({ row, cells }) => [row?.id ?? null, cells]),
    refused: plan.unmatched.map(({ name, why }) => `${name}: ${why}`),
    dropped: plan.dropped,
  };
}

const only = (...landings) => ({ landings, refused: [], dropped: [] });

test("numbers without names land from the cursor on", () => {
  assert.deepEqual(paste("1|2\n3|4", 1, LOW), only(["row1", { low: "1", high: "2" }], ["row2", { low: "3", high: "4" }]));
});

test("a blank line among them clears its row and shifts nothing", () => {
  assert.deepEqual(paste("1\n\n3", 0, BEST), only(["row0", { value: "1" }], ["row1", { value: "" }], ["row2", { value: "3" }]));
});

test("beyond the last row they add rows, or are refused where none can be added", () => {
  assert.deepEqual(paste("1\n2", 2, BEST), only(["row2", { value: "1" }], [null, { value: "2" }]));
  assert.deepEqual(paste("1\n2", 2, BEST, { grows: false }).refused, ["2: beyond the last row"]);
});

test("named rows find their own in any order, case and spacing, wherever the cursor is", () => {
  for (const top of [0, 1, 2, 3]) {
    for (const left of [NAME, BEST]) {
      assert.deepEqual(paste(" POWER |0.3\npump|0.1", top, left), only(["row2", { value: "0.3" }], ["row0", { value: "0.1" }]));
    }
  }
});

test("a name may follow its number, or stand before an equals sign", () => {
  const expected = only(["row2", { value: "0.3" }], ["row0", { value: "0.1" }]);
  assert.deepEqual(paste("0.3|Power\n0.1|Pump", 0, NAME), expected);
  assert.deepEqual(paste("Power = 0.3\nPump = 0.1", 0, NAME), expected);
});

test("named values pasted on a later column go to that column", () => {
  assert.deepEqual(paste("Power|0.3\nPump|0.1", 0, LOW), only(["row2", { low: "0.3" }], ["row0", { low: "0.1" }]));
});

test("an unknown name renames no row, and is a new row only below the last", () => {
  assert.deepEqual(paste("Fan|0.5\nPump|0.1", 0, NAME), { ...only(["row0", { value: "0.1" }]), refused: ["Fan: no row has this name"] });
  assert.deepEqual(paste("Fan|0.5", 3, NAME), only([null, { name: "Fan", value: "0.5" }]));
});

test("a name that is pasted twice, or that two rows have, is not guessed at", () => {
  assert.deepEqual(paste("Pump|1\nPump|2", 0, NAME), { ...only(["row0", { value: "1" }]), refused: ["Pump: pasted twice; the first is used"] });
  assert.deepEqual(paste("Pump|1", 0, NAME, { names: ["Pump", "pump"] }), { ...only(), refused: ["Pump: several rows have this name"] });
});

test("headings place the columns, a unit goes with its number, and the rest is reported", () => {
  assert.deepEqual(paste("Checked|Probability|Unit|Event\nyes|40|%|Power\nno|0.2|per year|Pump", 1, SOURCE), {
    ...only(["row2", { value: "40 %" }], ["row0", { value: "0.2" }]),
    dropped: ['the column "Checked"'],
  });
});

test("text that falls on a computed column or off the sheet is reported, unless it is what stands there", () => {
  assert.deepEqual(paste("Logs|per year", 0, SOURCE), only(["row0", { source: "Logs" }]));
  assert.deepEqual(paste("Logs|per day|x", 0, SOURCE).dropped, ["column 2 of what you pasted", "column 3 of what you pasted"]);
});

test("one name alone renames the row under the cursor", () => {
  assert.deepEqual(paste("Fan", 1, NAME), only(["row1", { name: "Fan" }]));
});

test("a sheet whose rows have no names takes words by position", () => {
  assert.deepEqual(paste("Power|1", 0, NAME, { namedBy: null }), only(["row0", { name: "Power", value: "1" }]));
});

test("what is copied pastes back unchanged, and is no formula in a spreadsheet", () => {
  const rows = [["two\nlines", 'a "quote"', "tab\there"], ["=SUM(A1)", "-1e-3", "@owner"]];
  assert.deepEqual(fromClipboard(toClipboard(rows)), rows);
  assert.equal(toClipboard([rows[1]]), "'=SUM(A1)\t-1e-3\t'@owner");
  assert.deepEqual(fromClipboard("a\tb\r\nc\td\r\n"), [["a", "b"], ["c", "d"]]);
});
