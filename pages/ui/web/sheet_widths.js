// How wide a sheet's columns are: no word or number is broken, and nothing scrolls sideways that can fit.
/* exported columnNeeds, fittedWidths */
const CELL_PADDING = 17;
const SORT_MARK = 6;
const LONGEST_WORD = 170;
const SQUEEZED = 0.7;
const RULER = document.createElement("canvas").getContext("2d");

// Of many texts, only the few with the most letters can be the widest.
function widest(texts, font) {
  RULER.font = font;
  const longest = [...new Set(texts)].sort((a, b) => b.length - a.length).slice(0, 8);
  return Math.ceil(Math.max(0, ...longest.map((text) => RULER.measureText(text).width))) + CELL_PADDING;
}

// `least` breaks no word, `snug` is still easy to read, and `wanted` wraps nothing.
function columnNeeds(column, texts, fonts, grows) {
  const wordsOf = (text) => text.split(/[ \n]/);
  const heading = widest(wordsOf(column.title), fonts.heading) + SORT_MARK;
  const lines = widest(texts.flatMap((text) => text.split("\n")), fonts.cell);
  const marker = column.kind === "lines" && texts.some((text) => text.includes("\n")) ? CELL_PADDING : 0;
  const words = column.kind === "number" ? lines : widest(texts.flatMap(wordsOf), fonts.cell) + marker;
  const least = Math.max(heading, Math.min(words, LONGEST_WORD));
  const wanted = Math.max(least, lines + marker, grows && !column.readonly ? column.width : 0);
  return { least, wanted, snug: Math.max(least, Math.min(wanted, SQUEEZED * column.width)), usual: column.width };
}

function fittedWidths(needs, room) {
  const total = (widths) => widths.reduce((sum, width) => sum + width, 0);
  const capped = (most) => needs.map(({ snug, wanted, usual }) => Math.max(snug, Math.min(wanted, most * usual)));
  if (total(capped(0)) > room) {
    // The first columns fill the room exactly, so that none is cut by its edge.
    const shown = needs.findIndex((_, at) => total(capped(1).slice(0, at + 1)) > room);
    return shown ? [...fittedWidths(needs.slice(0, shown), room), ...capped(1.6).slice(shown)] : capped(1);
  }
  const spare = room - total(needs.map(({ wanted }) => wanted));
  if (spare >= 0) return needs.map(({ wanted, usual }) => wanted + (spare * usual) / total(needs.map((need) => need.usual)));
  // The columns that want the most beyond their usual width give way first.
  let [fits, overflows] = [0, room];
  while (overflows - fits > 1e-3) {
    const middle = (fits + overflows) / 2;
    if (total(capped(middle)) <= room) fits = middle;
    else overflows = middle;
  }
  return capped(fits);
}
