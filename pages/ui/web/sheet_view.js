// Draws a sheet's rows. Only those near the window exist, in chunks, and all text goes in as text.
const CHUNK = 40;
const ROW_GUESS = 31;

function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

class SheetView {
  head = make("div", "row head");
  body = make("div", "body");
  content = make("div", "content", this.head, this.body);
  scroller = make("div", "scroller", this.content);
  rows = [];
  #near = new Set();
  #marked = [];

  constructor(onRedrawn) {
    this.content.role = "grid";
    this.head.role = "row";
    const notice = (entries) => {
      for (const { target, isIntersecting } of entries) this.#near[isIntersecting ? "add" : "delete"](target);
      this.#fillChunks();
      onRedrawn();
    };
    this.watcher = new IntersectionObserver(notice, { root: this.scroller, rootMargin: "500px" });
  }

  setColumns(columns, title) {
    const signature = JSON.stringify(columns.map(({ key, title, width }) => [key, title, width]));
    this.columns = columns;
    if (signature === this.signature) return;
    this.signature = signature;
    this.content.ariaLabel = title;
    const widths = columns.map(({ width, kind }) => `minmax(${width}px, ${kind === "number" ? width / 3 : width}fr)`);
    this.content.style.setProperty("--columns", `38px ${widths.join(" ")}`);
    this.content.style.minWidth = `${columns.reduce((sum, { width }) => sum + width, 38)}px`;
    const headings = columns.map((one) => Object.assign(make("div", `cell ${one.kind}`, one.title), { title: one.hint, role: "columnheader" }));
    this.head.replaceChildren(make("div", "cell count"), ...headings);
    for (const chunk of this.body.children) chunk.replaceChildren();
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
    this.content.ariaRowCount = rows.length;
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
    const [top, left] = [outer.top + this.head.offsetHeight, outer.left + 38];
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
        const signature = JSON.stringify([row.cells, row.marks, row.fresh]);
        const old = chunk.children[offset];
        if (old?.signature === signature) continue;
        const line = Object.assign(this.#line(row, at * CHUNK + offset), { signature });
        if (old) old.replaceWith(line);
        else chunk.append(line);
      }
    }
  }

  #line(row, at) {
    const cells = this.columns.map((column) => this.#cell(column, row.cells[column.key] ?? "", row.marks[column.key]));
    const line = make("div", "row", make("div", "cell count", row.fresh ? "+" : at + 1), ...cells);
    const refusals = this.columns.filter(({ key }) => row.marks[key]?.reason);
    line.append(...refusals.map((column) => this.#refusal(row, column)));
    return Object.assign(line, { role: "row", ariaRowIndex: at + 1 });
  }

  #cell(column, text, mark) {
    const lines = column.kind === "lines" && text.includes("\n") ? [make("ol", "", ...text.split("\n").map((line) => make("li", "", line)))] : [text];
    const state = mark?.pending ? "pending" : mark ? "refused" : "";
    const cell = make("div", `cell ${column.kind} ${column.readonly ? "readonly" : ""} ${state}`, ...lines);
    return Object.assign(cell, { role: "gridcell", ariaInvalid: state === "refused" ? "true" : null });
  }

  #refusal(row, column) {
    const mark = row.marks[column.key];
    const button = (label, choice) => {
      const made = Object.assign(make("button", "", label), { tabIndex: -1 });
      Object.assign(made.dataset, { choice, row: row.id, column: column.key });
      return made;
    };
    const buttons = mark.theirs === null ? [button("Discard (Esc)", "discard")] : [button("Keep mine (F2, Enter)", "keep"), button("Take theirs (Esc)", "discard")];
    return Object.assign(make("div", "refusal", make("span", "", `${column.title} is not stored. ${mark.reason} `, ...buttons)), { role: "alert" });
  }
}
