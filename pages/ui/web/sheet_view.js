// Draws a sheet's rows. Only those near the window exist, in chunks, and all text goes in as text.
const CHUNK = 40;
const ROW_GUESS = 31;
const COUNT_WIDTH = 32;

function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

class SheetView {
  head = make("div", "row head");
  body = make("div", "body");
  grid = make("div", "", this.head, this.body);
  content = make("div", "content", this.grid);
  scroller = make("div", "scroller", this.content);
  turner = Object.assign(make("button", "turner"), { tabIndex: -1, hidden: true });
  rows = [];
  // The row that is being typed. What it cannot store yet is no error until it is left.
  unfinished = null;
  #widths = [];
  #near = new Set();
  #marked = [];

  constructor(onRedrawn) {
    this.grid.role = "grid";
    this.head.role = "row";
    this.turner.onclick = () => this.scroller.scrollTo({ left: this.#isAtRightEnd ? 0 : this.scroller.scrollWidth });
    this.scroller.addEventListener("scroll", () => this.#labelTurner());
    const notice = (entries) => {
      for (const { target, isIntersecting } of entries) this.#near[isIntersecting ? "add" : "delete"](target);
      this.#fillChunks();
      onRedrawn();
    };
    this.watcher = new IntersectionObserver(notice, { root: this.scroller, rootMargin: "500px" });
  }

  get #isAtRightEnd() {
    return this.scroller.scrollLeft + this.scroller.clientWidth >= this.scroller.scrollWidth - 2;
  }

  #labelTurner() {
    this.turner.textContent = this.#isAtRightEnd ? "← First columns" : "More columns →";
  }

  setColumns({ columns, title, namedBy, sorts }, sort) {
    const signature = JSON.stringify([columns.map(({ key, title, width }) => [key, title, width]), sort]);
    [this.columns, this.namedBy] = [columns, namedBy];
    if (signature === this.signature) return;
    this.signature = signature;
    this.grid.ariaLabel = title;
    const headings = columns.map((one) => Object.assign(make("div", `cell ${one.kind}`, one.title), { title: one.hint, role: "columnheader" }));
    for (const [at, heading] of sorts ? headings.entries() : []) {
      heading.ariaSort = columns[at].key !== sort?.key ? "none" : sort.direction > 0 ? "ascending" : "descending";
    }
    this.head.replaceChildren(this.#count(""), ...headings);
    for (const chunk of this.body.children) chunk.replaceChildren();
  }

  // With `holdsStill`, the columns change only if something would no longer fit.
  fitColumns(rows, grows, holdsStill) {
    if (!this.scroller.clientWidth) return;
    const fontOf = (element) => ["fontWeight", "fontSize", "fontFamily"].map((name) => getComputedStyle(element)[name]).join(" ");
    const fonts = { heading: fontOf(this.head), cell: fontOf(this.body) };
    const needs = this.columns.map((column) => {
      const stored = rows.filter((row) => !row.marks[column.key]);
      return columnNeeds(column, stored.map((row) => formsOf(row, column.key).look), fonts, grows);
    });
    if (holdsStill && needs.length === this.#widths.length && needs.every(({ least }, at) => least <= this.#widths[at])) return;
    const room = this.scroller.clientWidth - COUNT_WIDTH;
    this.#widths = fittedWidths(needs, room);
    const total = this.#widths.reduce((sum, width) => sum + width, 0);
    const tracks = needs.map(({ least }, at) => `minmax(${least}px, ${this.#widths[at]}fr)`);
    this.content.style.setProperty("--columns", `${COUNT_WIDTH}px ${tracks.join(" ")}`);
    this.content.style.minWidth = total > room + 1 ? `${total + COUNT_WIDTH}px` : "";
    this.turner.hidden = total <= room + 1;
    this.#labelTurner();
  }

  draw(rows, focusAt) {
    this.rows = rows;
    this.focusAt = focusAt;
    const chunks = Math.ceil(rows.length / CHUNK);
    while (this.body.children.length < chunks) this.watcher.observe(this.body.appendChild(make("div", "chunk")));
    while (this.body.children.length > chunks) {
      this.watcher.unobserve(this.body.lastChild);
      this.body.lastChild.remove();
    }
    this.grid.ariaRowCount = rows.length;
    this.#fillChunks();
  }

  cellAt(row, column) {
    return this.body.children[Math.floor(row / CHUNK)]?.children[row % CHUNK]?.children[column + 1];
  }

  positionOf(target) {
    const cell = target.closest?.(".body .cell");
    return cell && { row: cell.parentElement.ariaRowIndex - 1, column: [...cell.parentElement.children].indexOf(cell) - 1 };
  }

  markRange({ top, bottom, left, right }) {
    for (const cell of this.#marked) cell.classList.remove("ranged");
    this.#marked = [];
    for (let row = top; row <= bottom && (top < bottom || left < right); row++) {
      for (let column = left; column <= right && this.cellAt(row, column); column++) this.#marked.push(this.cellAt(row, column));
    }
    for (const cell of this.#marked) cell.classList.add("ranged");
  }

  reveal(element) {
    const [inner, outer] = [element, this.scroller].map((one) => one.getBoundingClientRect());
    const [top, left] = [outer.top + this.head.offsetHeight, outer.left + COUNT_WIDTH];
    const [bottom, right] = [outer.top + this.scroller.clientHeight, outer.left + this.scroller.clientWidth];
    this.scroller.scrollTop += Math.min(inner.top - top, Math.max(0, inner.bottom - bottom + 2));
    this.scroller.scrollLeft += Math.min(inner.left - left, Math.max(0, inner.right - right + 2));
  }

  #fillChunks() {
    for (const [at, chunk] of [...this.body.children].entries()) {
      const rows = this.rows.slice(at * CHUNK, (at + 1) * CHUNK);
      if (!this.#near.has(chunk) && at !== Math.floor(this.focusAt / CHUNK) && this.body.children.length > 2) {
        if (chunk.firstChild || !chunk.style.height) chunk.style.height = `${chunk.offsetHeight || rows.length * ROW_GUESS}px`;
        chunk.replaceChildren();
        continue;
      }
      chunk.style.height = "";
      while (chunk.children.length > rows.length) chunk.lastChild.remove();
      for (const [offset, row] of rows.entries()) {
        const signature = JSON.stringify([row.cells, row.looks, row.marks, row.fresh, row.comments, this.#waits(row)]);
        const old = chunk.children[offset];
        if (old?.signature === signature) continue;
        const line = Object.assign(this.#line(row, at * CHUNK + offset), { signature });
        if (old) old.replaceWith(line);
        else chunk.append(line);
      }
    }
  }

  // A row that is still typed, or on its way, may yet be stored.
  #waits(row) {
    return row.id === this.unfinished || Object.values(row.marks).some((mark) => mark.pending);
  }

  #stateOf(row, key) {
    const mark = row.marks[key];
    if (!mark || mark.pending) return mark ? "pending" : "";
    return mark.theirs === null && this.#waits(row) ? "waiting" : "refused";
  }

  #count(text) {
    return Object.assign(make("div", "cell count", text), { ariaHidden: "true" });
  }

  #line(row, at) {
    const cells = this.columns.map((column) => this.#cell(column, row));
    const line = make("div", row.fresh ? "row fresh" : "row", this.#count(row.fresh ? "+" : at + 1), ...cells);
    const refusals = this.columns.filter(({ key }) => row.marks[key]?.reason && this.#stateOf(row, key) === "refused");
    line.append(...refusals.map((column) => this.#refusal(row, column)));
    if (row.comments) line.append(Object.assign(make("div", "comments", make("span", "", row.comments)), { role: "gridcell", title: row.comments }));
    return Object.assign(line, { role: "row", ariaRowIndex: at + 1 });
  }

  #cell(column, row) {
    const { look: text, start } = formsOf(row, column.key);
    const lines = column.kind === "lines" && text.includes("\n") ? [make("ol", "", ...text.split("\n").map((line) => make("li", "", line)))] : [text];
    const state = this.#stateOf(row, column.key);
    const isValue = column.kind === "number" || (column.kind === "text" && column.choices.length && column.key !== this.namedBy);
    const cell = make("div", `cell ${column.kind} ${isValue ? "value" : ""} ${column.readonly ? "readonly" : ""} ${state}`, ...lines);
    if (!text.includes(start)) cell.title = start;
    return Object.assign(cell, { role: "gridcell", ariaReadOnly: column.readonly ? "true" : null, ariaInvalid: state === "refused" ? "true" : null });
  }

  #refusal(row, column) {
    const mark = row.marks[column.key];
    const button = (label, choice) => {
      const made = Object.assign(make("button", "", label), { tabIndex: -1 });
      Object.assign(made.dataset, { choice, row: row.id, column: column.key });
      return made;
    };
    const buttons = mark.theirs === null ? [button("Discard (Esc)", "discard")] : [button("Keep mine (F2, Enter)", "keep"), button("Take theirs (Esc)", "discard")];
    const alert = Object.assign(make("span", "", `${column.title} is not stored. ${mark.reason} `, ...buttons), { role: "alert" });
    return Object.assign(make("div", "refusal", alert), { role: "gridcell" });
  }
}
