// What a sheet shows: the server's rows, with refused text and the edits that are still on their way laid over them.
const newRowId = () => `+${crypto.randomUUID().slice(0, 13)}`;

// How a cell looks, and what editing it starts from. Its own text is exact, and is what is copied.
function formsOf(row, key) {
  const text = row?.cells[key] ?? "";
  const [look, start] = (!row?.marks[key] && row?.looks?.[key]) || [text, text];
  return { look, start };
}

class SheetRows {
  list = [];
  // Inserted rows in which nothing has been typed yet. Each is { id, before }.
  blanks = [];
  // The column that the view is sorted by, as { key, direction }.
  sort = null;
  // While cells are typed, rows stay where they are shown, wherever the study has put them.
  isPinned = false;

  constructor(data) {
    this.data = data;
  }

  resolve(id) {
    for (let hops = 0; !this.stored.has(id) && Object.hasOwn(this.data.aliases, id) && hops < 200; hops++) id = this.data.aliases[id];
    return id;
  }

  get pending() {
    const { study, address, stamp } = this.data;
    const own = ({ edit }) => edit.study === study && JSON.stringify(edit.sheet) === JSON.stringify(address);
    return outbox.entries.filter((entry) => own(entry) && !(entry.stamp <= stamp)).map((entry) => entry.edit);
  }

  rebuild() {
    const { columns, rows, held, looks } = this.data;
    const comments = new Map(Object.entries(this.data.comments ?? {}));
    const before = this.list;
    this.stored = new Map(rows.map(([id, ...texts]) => [id, Object.fromEntries(columns.map(({ key }, at) => [key, texts[at]]))]));
    this.byId = new Map([...this.stored].map(([id, cells]) => [id, { id, cells: { ...cells }, marks: {}, looks: looks[id], comments: comments.get(id) }]));
    this.list = [...this.byId.values()];
    for (const one of held) {
      const row = this.#row(one.row, one.before);
      row.cells[one.column] = one.text;
      row.marks[one.column] = one;
    }
    for (const edit of this.pending) edit.steps.forEach((step) => this.apply(step));
    for (const { id, before } of this.blanks) this.#row(id, before);
    if (this.sort || this.isPinned) this.#keepOrderOf(before);
  }

  // Rows are sorted once, when that is asked for. What is typed afterwards does not move them.
  sortBy(sort) {
    [this.sort, this.isPinned] = [null, false];
    this.rebuild();
    this.sort = sort;
    if (sort) this.list = sortedBy(this.list, this.data.columns.find(({ key }) => key === sort.key), sort.direction, this.data.decimalMark);
  }

  #keepOrderOf(before) {
    const places = new Map(before.map((row, at) => [this.resolve(row.id), at]));
    this.list = inOrderShown(this.list, ({ id }) => {
      // Undo gives a row back an earlier id.
      for (let hops = 0; !places.has(id) && Object.hasOwn(this.data.aliases, id) && hops < 200; hops++) id = this.data.aliases[id];
      return places.get(id);
    });
  }

  apply({ action, row: id, cells = {}, before }) {
    if (action === "set") {
      const row = this.#row(id, before);
      for (const [key, text] of Object.entries(cells)) {
        row.cells[key] = text;
        row.marks[key] = { pending: true };
      }
      return;
    }
    const row = this.byId.get(this.resolve(id));
    if (!row || !["delete", "move", "discard"].includes(action)) return;
    if (action === "discard") {
      for (const key of Object.keys(cells)) {
        row.cells[key] = this.stored.get(row.id)?.[key] ?? "";
        delete row.marks[key];
      }
      return;
    }
    this.list.splice(this.list.indexOf(row), 1);
    if (action === "move") this.#place(row, before);
    else this.byId.delete(row.id);
  }

  indexOf(id) {
    return this.list.indexOf(this.byId.get(this.resolve(id)));
  }

  // What to offer for a line that begins so: the column's choices, then what other rows hold.
  suggestions(column, typed, ownId) {
    const words = plainName(typed);
    const found = new Map();
    const offer = (text) => {
      const plain = plainName(text);
      if (plain && plain !== words && plain !== "–" && ` ${plain}`.includes(` ${words}`)) found.set(plain, found.get(plain) ?? text);
    };
    column.choices.forEach(offer);
    for (let at = this.list.length - 1; column.suggests && words && at >= 0 && found.size < 8; at--) {
      const text = this.list[at].id === ownId ? "" : (this.list[at].cells[column.key] ?? "");
      (column.kind === "lines" ? text.split("\n") : [text]).forEach(offer);
    }
    return [...found.values()].slice(0, 8);
  }

  #row(given, before) {
    const id = this.resolve(given);
    if (!this.byId.has(id)) {
      this.byId.set(id, { id, cells: {}, marks: {} });
      this.#place(this.byId.get(id), before);
    }
    return this.byId.get(id);
  }

  #place(row, before) {
    const at = before ? this.indexOf(before) : -1;
    this.list.splice(at < 0 ? this.list.length : at, 0, row);
  }
}
