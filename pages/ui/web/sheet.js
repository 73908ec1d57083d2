// A table that is typed in as a spreadsheet is. It answers at once, and sends every edit through the outbox.
const sheets = (window.bowknotSheets ??= new Map());
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-12, 0], PageDown: [12, 0] };
const KEYS =
  "Tab, Enter and the arrows move. F2 edits. Alt+Enter or a semicolon starts a new line. ↓ picks a suggestion. " +
  "Ctrl+C, X, V, Z and Y work as usual. Esc, then Tab, leaves the table.";
const MOST_ROWS_UNSCROLLED = 40;

class Sheet {
  // The row of a position is an id, so that it stays put when other rows come and go.
  at = { row: null, column: 0 };
  anchor = null;
  editing = null;
  #lastIndex = 0;
  #fresh = newRowId();
  #tabbedFrom = null;
  #typedLast = {};
  #unfinished = null;
  #justInserted = 0;
  #offered = [];
  #offerAt = -1;

  constructor(data) {
    this.rows = new SheetRows(data);
    this.view = new SheetView(() => this.#placeEditor());
    this.input = Object.assign(make("textarea", "editor"), { spellcheck: false, rows: 1, ariaLabel: data.title });
    this.offers = make("div", "offers");
    this.finder = Object.assign(make("input", "finder"), { placeholder: "Find (Ctrl+F)", ariaLabel: "Find", tabIndex: -1 });
    this.note = Object.assign(make("div", "note"), { role: "status" });
    this.unstored = Object.assign(make("div", "note unstored"), { role: "status" });
    this.whole = make("div", "whole");
    this.tools = make("div", "tools");
    this.view.content.append(this.input);
    this.root = make("div", "sheet", this.tools, this.view.scroller, this.offers, this.whole, this.note, this.unstored);
    this.#listen();
  }

  get data() {
    return this.rows.data;
  }

  get shown() {
    return this.view.rows;
  }

  get column() {
    return this.data.columns[this.at.column];
  }

  get row() {
    return this.shown[this.#indexOf(this.at.row)];
  }

  get range() {
    const corners = [this.at, this.anchor ?? this.at];
    const [top, bottom] = corners.map(({ row }) => this.#indexOf(row)).sort((a, b) => a - b);
    const [left, right] = corners.map(({ column }) => column).sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  update(data) {
    const told = JSON.stringify(data.told) !== JSON.stringify(this.data.told) || data.stamp !== this.data.stamp;
    this.rows.data = data;
    this.at.column = Math.min(this.at.column, data.columns.length - 1);
    // A sheet scrolls with its page, unless it has something beside it or is too long to scroll past.
    const reserve = data.reserve || (data.rows.length > MOST_ROWS_UNSCROLLED ? 170 : 0);
    this.view.scroller.style.maxHeight = reserve ? `max(230px, 100vh - ${reserve}px)` : "";
    if (!data.columns.some(({ key }) => key === this.rows.sort?.key)) this.rows.sort = null;
    this.view.setColumns(data, this.rows.sort);
    if (!this.tools.firstChild) this.#addTools();
    if (told && data.told.length) this.#tell(data.told.slice(-3).join(" "));
    this.rows.rebuild();
    this.#fit(this.rows.isPinned);
    this.#draw();
    if (data.focus && data.focus !== this.focusedFor) this.input.focus();
    this.focusedFor = data.focus;
  }

  #fit(holdsStill) {
    this.view.fitColumns(this.rows.list, this.data.grows, holdsStill);
  }

  // Up, then down, then as the study has it.
  #sort(column) {
    this.commit();
    const now = this.rows.sort?.key === column.key ? this.rows.sort.direction : 0;
    this.rows.sortBy(now < 0 ? null : { key: column.key, direction: now ? -1 : 1 });
    this.anchor = null;
    this.view.setColumns(this.data, this.rows.sort);
    this.#tell(this.rows.sort ? `Sorted by ${column.title}. The study keeps its own order.` : "");
    this.#draw();
  }

  #refusesWhileSorted() {
    if (this.rows.sort) this.#tell("While the table is sorted, rows cannot be moved or inserted. Click its heading until the arrow goes.");
    return !!this.rows.sort;
  }

  // Typing is over, so each row takes its place in the study, and shows what it could not store.
  #release() {
    if (!this.rows.isPinned && !this.#unfinished) return;
    [this.rows.isPinned, this.#unfinished] = [false, null];
    this.rows.rebuild();
    this.#draw();
  }

  #indexOf(id) {
    const found = id === this.#fresh && this.data.grows ? this.rows.list.length : this.rows.indexOf(id);
    return found < 0 ? Math.max(0, Math.min(this.#lastIndex, this.shown.length - 1)) : found;
  }

  #draw() {
    const fresh = this.data.grows ? [{ id: this.#fresh, cells: {}, marks: {}, fresh: true }] : [];
    this.view.rows = [...this.rows.list, ...fresh];
    this.#lastIndex = this.#indexOf(this.at.row);
    if (!this.editing) this.at.row = this.row?.id ?? null;
    if (this.#unfinished && this.rows.resolve(this.#unfinished) !== this.row?.id) this.#unfinished = null;
    this.view.unfinished = this.#unfinished && this.row.id;
    const reason = this.#unfinished && Object.values(this.row.marks).find((mark) => mark.reason && mark.theirs === null)?.reason;
    const words = reason ? `Not stored yet. ${reason}` : "";
    if (words !== this.unstored.textContent) this.unstored.textContent = words;
    this.view.draw(this.shown, this.#lastIndex);
    this.#placeEditor();
  }

  #placeEditor() {
    const cell = this.view.cellAt(this.#indexOf(this.at.row), this.at.column);
    if (!cell) return;
    const [inner, outer] = [cell, this.view.content].map((one) => one.getBoundingClientRect());
    const { style } = this.input;
    Object.assign(style, { top: `${inner.top - outer.top}px`, left: `${inner.left - outer.left}px`, width: `${inner.width}px`, height: "0" });
    style.height = `${Math.max(inner.height, this.editing ? this.input.scrollHeight + 4 : 0)}px`;
    // The row grows with the text, so that nothing that is typed is hidden.
    if (this.editing) cell.style.minHeight = style.height;
    this.input.classList.toggle("editing", !!this.editing);
    this.input.ariaLabel = `${this.data.title}: ${this.column.title}, row ${this.#lastIndex + 1}`;
    this.input.ariaDescription = cell.textContent;
    this.view.markRange(this.range);
    this.#showWhole(cell);
  }

  // Under a cell that shows less than it holds.
  #showWhole(cell) {
    this.whole.textContent = this.editing || this.anchor ? "" : cell.title;
    const [inner, outer] = [cell, this.root].map((one) => one.getBoundingClientRect());
    const left = Math.max(0, Math.min(inner.left - outer.left, outer.width - this.whole.offsetWidth - 8));
    Object.assign(this.whole.style, { top: `${inner.bottom - outer.top + 2}px`, left: `${left}px` });
  }

  #goTo(rowAt, columnAt, extend = false) {
    this.commit();
    const clamp = (value, count) => Math.max(0, Math.min(count - 1, value));
    this.anchor = extend ? (this.anchor ?? this.at) : null;
    this.at = { row: this.shown[clamp(rowAt, this.shown.length)]?.id, column: clamp(columnAt, this.data.columns.length) };
    this.#draw();
    this.view.reveal(this.input);
    if (this.input.matches(":focus")) this.input.scrollIntoView({ block: "nearest" });
    this.#reportRow();
  }

  #reportRow() {
    clearTimeout(this.reporter);
    if (!this.data.selects) return;
    this.reporter = setTimeout(() => {
      if (this.root.isConnected && this.rows.stored.has(this.at.row) && this.at.row !== this.data.selected) outbox.choose(this.data.selects, this.at.row);
    }, 250);
  }

  #tell(...parts) {
    this.note.replaceChildren(...parts);
  }

  #edit(steps) {
    const { study, address, alternative, revision } = this.data;
    return { study, alternative, sheet: address, seen: this.editing?.seen ?? revision, steps };
  }

  #post(steps) {
    if (!steps.length) return;
    this.#justInserted = 0;
    outbox.post(this.#edit(steps));
    for (const step of steps) {
      if (step.row === this.#fresh) this.#fresh = newRowId();
      this.rows.blanks = this.rows.blanks.filter((blank) => blank.id !== step.row);
      this.rows.apply(step);
    }
    this.#draw();
  }

  #setStep(row, cells) {
    const id = row?.id ?? newRowId();
    const stored = this.rows.stored.get(id);
    const was = Object.keys(cells).flatMap((key) => (stored && !row.marks[key]?.pending ? [[key, stored[key]]] : []));
    const before = this.rows.blanks.find((blank) => blank.id === id)?.before;
    return { action: "set", row: id, cells, was: Object.fromEntries(was), before };
  }

  #begin(text, byTyping) {
    if (this.column.readonly || !this.row) {
      this.input.value = "";
      return this.#tell(`${this.column.title} is computed, and cannot be typed in.`);
    }
    const step = this.#setStep(this.row, { [this.column.key]: "" });
    this.editing = { step, key: this.column.key, old: formsOf(this.row, this.column.key).start, seen: this.data.revision, byTyping, held: this.row.marks[this.column.key] };
    this.anchor = null;
    this.rows.isPinned = true;
    // A row that is red already stays so, or it would shift as its reason goes.
    if (!Object.values(this.row.marks).some((mark) => mark.reason)) this.#unfinished = this.row.id;
    this.#tell(this.column.hint);
    if (!byTyping) this.input.value = text;
    this.#typed();
  }

  get #typedStep() {
    return { ...this.editing.step, cells: { [this.editing.key]: this.input.value } };
  }

  #typed() {
    outbox.setTyping(this.#edit([this.#typedStep]));
    const line = this.column.kind === "lines" ? this.input.value.split(/[\n;]/).at(-1) : this.input.value;
    this.#offer(this.rows.suggestions(this.column, line, this.row.id), -1);
    this.#placeEditor();
    this.view.reveal(this.input);
  }

  #offer(texts, at) {
    [this.#offered, this.#offerAt] = [texts, at];
    this.offers.replaceChildren(...texts.map((text, n) => make("div", n === at ? "chosen" : "", text)));
    const [inner, outer] = [this.input, this.root].map((one) => one.getBoundingClientRect());
    Object.assign(this.offers.style, { top: `${inner.bottom - outer.top}px`, left: `${inner.left - outer.left}px` });
  }

  #acceptOffer(text = this.#offered[this.#offerAt]) {
    if (text === undefined) return;
    const kept = this.column.kind === "lines" ? this.input.value.replace(/[^\n;]*$/, "") : "";
    this.input.value = kept + text;
    this.#offer([], -1);
  }

  commit(keep = true) {
    if (!this.editing) return;
    const { old, held } = this.editing;
    if (keep && (this.input.value !== old || (held && !held.pending))) this.#post([this.#typedStep]);
    if (keep) this.#typedLast = { row: this.editing.step.row, key: this.editing.key };
    this.editing = null;
    this.input.value = "";
    this.view.cellAt(this.#lastIndex, this.at.column)?.style.removeProperty("min-height");
    outbox.setTyping(null);
    this.#offer([], -1);
    this.#draw();
  }

  #tab(step) {
    this.commit();
    const count = this.data.columns.length;
    this.#tabbedFrom ??= this.at.column;
    let place = this.#lastIndex * count + this.at.column;
    do place += step;
    while (this.data.columns[(place + count) % count].readonly);
    if (place < 0 || place >= this.shown.length * count) return false;
    if (Math.floor(place / count) !== this.#lastIndex) this.#tabbedFrom = null;
    this.#goTo(Math.floor(place / count), place % count);
    return true;
  }

  #keyWhileEditing(event) {
    const { key } = event;
    const breaksLine = key === "Enter" && (event.altKey || event.shiftKey || event.ctrlKey);
    if (key === "Escape") this.#offered.length ? this.#offer([], -1) : this.commit(false);
    else if (breaksLine) {
      this.#acceptOffer();
      this.input.setRangeText("\n", this.input.selectionStart, this.input.selectionEnd, "end");
      this.#typed();
    } else if (this.#offered.length && (key === "ArrowDown" || (key === "ArrowUp" && this.#offerAt >= 0))) {
      this.#offer(this.#offered, Math.min(this.#offered.length - 1, this.#offerAt + MOVES[key][0]));
    } else if (key === "Enter" || key === "Tab" || (event.altKey && !event.ctrlKey && this.#actionFor(event)) || (this.editing.byTyping && MOVES[key])) {
      this.#acceptOffer();
      this.commit();
      return this.#key(event);
    } else return false;
    return true;
  }

  #actionFor({ key, code, altKey, ctrlKey, metaKey, shiftKey }) {
    const letter = code?.startsWith("Key") ? code.slice(3) : key;
    const name = `${ctrlKey || metaKey ? "Ctrl+" : ""}${altKey ? "Alt+" : ""}${shiftKey ? "Shift+" : ""}${altKey ? letter : key.length === 1 ? key.toUpperCase() : key}`;
    return this.#actions().find((action) => action.keys.includes(name));
  }

  #actions() {
    const { grows, ordered, sorts, commands } = this.data;
    const undo = (action) => () => this.#release() || outbox.post(this.#edit([{ action }]));
    return [
      grows && ordered && { label: "Insert row", keys: ["Alt+I"], run: () => this.#insert() },
      grows && { label: "Delete row", keys: ["Alt+Delete", "Alt+Backspace"], run: () => this.#delete() },
      ordered && { label: "↑", name: "Move up", keys: ["Alt+ArrowUp"], run: () => this.#move(-1) },
      ordered && { label: "↓", name: "Move down", keys: ["Alt+ArrowDown"], run: () => this.#move(1) },
      { label: "Fill down", keys: ["Ctrl+D"], run: () => this.#fillDown() },
      sorts && { name: "Sort by this column", keys: ["Alt+S"], run: () => this.#sort(this.column) },
      ...Object.entries(commands).map(([action, [label, letter]]) => ({ label, keys: [`Alt+${letter}`], run: () => this.#command(action) })),
      { label: "Keys", keys: ["F1"], run: () => this.#tell(`${KEYS} ${this.#actions().filter((one) => one.name ?? one.label).map((one) => `${one.name ?? one.label}: ${one.keys[0]}.`).join(" ")}`) },
      { keys: ["Ctrl+Z"], run: () => (this.#justInserted ? this.#removeBlank() : undo("undo")()) },
      { keys: ["Ctrl+Y", "Ctrl+Shift+Z"], run: undo("redo") },
      { keys: ["Ctrl+F"], run: () => this.finder.select() || this.finder.focus() },
      { keys: ["Ctrl+A"], run: () => this.#goTo(0, 0) || this.#goTo(this.rows.list.length - 1, Infinity, true) },
      { keys: ["F2"], run: () => this.#begin(formsOf(this.row, this.column.key).start, false) },
      { keys: ["Delete", "Backspace"], run: () => this.#fill(() => "") },
    ].filter(Boolean);
  }

  #key(event) {
    const { key, shiftKey } = event;
    const far = event.ctrlKey || event.metaKey;
    const leaving = this.leaving;
    this.leaving = key === "Shift" && leaving;
    const action = this.#actionFor(event);
    if (key === "Tab") return !leaving && this.#tab(shiftKey ? -1 : 1);
    if (action) action.run();
    else if (key === "Escape") {
      // Enter has already moved on from the cell that was typed last.
      const places = [[this.row, this.column.key], [this.rows.byId.get(this.rows.resolve(this.#typedLast.row)), this.#typedLast.key]];
      const refused = places.find(([row, column]) => row?.marks[column]?.reason !== undefined);
      if (refused) this.#settle(...refused, "discard");
      else this.leaving = true;
    } else if (key === "Enter") {
      // In the last row there is none to go on to, but this one is finished all the same.
      this.#unfinished = null;
      this.#goTo(this.#lastIndex + (shiftKey ? -1 : 1), this.#tabbedFrom ?? this.at.column);
    } else if (MOVES[key] && !event.altKey) {
      const [down, across] = MOVES[key].map((step) => step * (far ? 1e6 : 1));
      this.#goTo(this.#lastIndex + down, this.at.column + across, shiftKey);
    } else if (key === "Home" || key === "End") {
      const end = key === "End" ? Infinity : 0;
      this.#goTo(far ? end : this.#lastIndex, end, shiftKey);
    } else return false;
    this.#tabbedFrom = null;
    return true;
  }

  #rowsInRange() {
    const { top, bottom } = this.range;
    return this.shown.slice(top, bottom + 1).filter((row) => !row.fresh);
  }

  #fill(textFor, rows = this.#rowsInRange()) {
    const { left, right } = this.range;
    const columns = this.data.columns.slice(left, right + 1).filter((column) => !column.readonly);
    const cells = Object.fromEntries(columns.map(({ key }) => [key, textFor(key)]));
    if (rows.length > 1 && cells[this.data.namedBy]) return this.#tell("That would give several rows one name, so nothing is changed.");
    this.#post(columns.length ? rows.map((row) => this.#setStep(row, cells)) : []);
  }

  #fillDown() {
    const { top, bottom } = this.range;
    const source = this.shown[top < bottom ? top : top - 1];
    if (!source) return this.#tell("There is no row above to fill from.");
    this.#tell("Filled from above.");
    this.#fill((key) => source.cells[key] ?? "", top < bottom ? this.#rowsInRange().slice(1) : [this.row]);
  }

  #insert() {
    if (this.#refusesWhileSorted()) return;
    if (!this.row || this.row.fresh) return this.#tell("This row is empty already. Type in it to add one.");
    const blank = { id: newRowId(), before: this.row.id };
    this.rows.blanks.push(blank);
    this.#justInserted++;
    this.rows.rebuild();
    this.at = { ...this.at, row: blank.id };
    this.#draw();
  }

  // An empty row is not in the study yet, so the study's undo knows nothing of it.
  #removeBlank() {
    this.#justInserted--;
    this.rows.blanks.pop();
    this.rows.rebuild();
    this.#draw();
  }

  #delete() {
    const rows = this.#rowsInRange();
    [this.anchor, this.#lastIndex] = [null, this.range.top];
    this.#post(rows.map((row) => ({ action: "delete", row: row.id })));
    this.#tell(rows.length ? `Deleted ${rows.length === 1 ? "a row" : `${rows.length} rows`}. Ctrl+Z takes that back.` : "Click a row to delete it.");
  }

  #move(direction) {
    if (this.#refusesWhileSorted()) return;
    this.#release();
    const { top, bottom } = this.range;
    const [rows, list] = [this.#rowsInRange(), this.rows.list];
    if (!rows.length || !list[direction < 0 ? top - 1 : bottom + 1]) return this.#tell(`There is no row ${direction < 0 ? "above" : "below"} to move past.`);
    const before = list[direction < 0 ? top - 1 : bottom + 2]?.id;
    this.#post(rows.map((row) => ({ action: "move", row: row.id, before })));
    this.view.reveal(this.input);
  }

  #command(action) {
    const row = this.row?.fresh ? this.rows.list.at(-1) : this.row;
    if (row) this.#post([{ action, row: row.id }]);
    else this.#tell(`"${this.data.commands[action][0]}" needs a row. Type one first.`);
  }

  #settle(row, key, choice) {
    const cells = { [key]: row.cells[key] };
    this.#post([choice === "keep" ? this.#setStep(row, cells) : { action: "discard", row: row.id, cells }]);
  }

  #copy(event) {
    if (this.editing) return;
    const { left, right } = this.range;
    const columns = this.data.columns.slice(left, right + 1);
    event.clipboardData.setData("text/plain", toClipboard(this.#rowsInRange().map((row) => columns.map(({ key }) => row.cells[key] ?? ""))));
    event.preventDefault();
    if (event.type === "cut") this.#fill(() => "");
  }

  #paste(event) {
    if (this.editing) return;
    event.preventDefault();
    const lines = fromClipboard(event.clipboardData.getData("text/plain"));
    const { top, bottom, left, right } = this.range;
    if (lines.length === 1 && lines[0].length === 1 && (top < bottom || left < right)) return this.#fill(() => lines[0][0]);
    const { changes, unmatched, dropped } = planPaste(lines, { ...this.data, rows: this.rows.list }, top, left);
    this.#post(changes.filter(({ cells }) => Object.keys(cells).length).map(({ row, cells }) => this.#setStep(row, cells)));
    this.#release();
    const listed = [...unmatched.map(({ name, why }) => `"${name}" (${why})`), ...dropped].join(", ");
    const words = [`Pasted ${changes.length} ${changes.length === 1 ? "row" : "rows"}.`, listed && `Not pasted: ${listed}.`];
    const addable = unmatched.filter(({ cells }) => cells);
    const add = () => this.#post(addable.map(({ cells }) => this.#setStep(null, cells))) || this.pasteNote.remove();
    this.pasteNote?.remove();
    this.pasteNote = make("div", listed ? "note warning" : "note", `${words.filter(Boolean).join(" ")} `);
    if (addable.length) this.pasteNote.append(Object.assign(make("button", "", "Add them as new rows"), { onclick: add }));
    this.root.append(Object.assign(this.pasteNote, { role: "alert" }));
  }

  #find(direction, from) {
    const [wanted, count] = [plainName(this.finder.value), this.data.columns.length];
    const total = this.shown.length * count;
    for (let step = from; wanted && step <= total; step++) {
      const place = (this.#lastIndex * count + this.at.column + direction * step + total) % total;
      const [row, column] = [Math.floor(place / count), place % count];
      const { key } = this.data.columns[column];
      if ([this.shown[row].cells[key] ?? "", formsOf(this.shown[row], key).look].some((text) => plainName(text).includes(wanted))) return this.#tell("") || this.#goTo(row, column);
    }
    this.#tell(wanted ? `"${this.finder.value}" is not in this table.` : "");
  }

  #addTools() {
    for (const { label, name, keys, run } of this.#actions().filter((action) => action.label)) {
      const onclick = () => {
        this.commit();
        run();
        this.input.focus();
      };
      this.tools.append(Object.assign(make("button", "", label), { title: `${name ?? label} (${keys[0]})`, ariaLabel: name ?? label, tabIndex: -1, onclick }));
    }
    this.tools.append(this.view.turner, this.finder);
  }

  press(event) {
    if (!event.isComposing && (this.editing ? this.#keyWhileEditing(event) : this.#key(event))) {
      event.preventDefault();
      return true;
    }
    return false;
  }

  type() {
    if (this.editing) this.#typed();
    else this.#begin(this.input.value, true);
  }

  #listen() {
    const { input, view, finder } = this;
    // Streamlit has shortcuts of its own, and cannot see that the focus is in a field of ours.
    for (const type of ["keydown", "keyup", "keypress"]) this.root.addEventListener(type, (event) => event.stopPropagation());
    input.addEventListener("keydown", (event) => this.press(event));
    input.oninput = () => this.type();
    input.oncopy = input.oncut = (event) => this.#copy(event);
    input.onpaste = (event) => this.#paste(event);
    input.onfocus = () => (window.bowknotTypingIn = this);
    input.onblur = () =>
      setTimeout(() => {
        if (!this.root.isConnected || input.matches(":focus") || !document.hasFocus()) return;
        if (window.bowknotTypingIn === this) window.bowknotTypingIn = null;
        this.commit();
        if (!this.root.matches(":focus-within, :active")) this.#release();
      });
    finder.oninput = () => this.#find(1, 0);
    finder.onkeydown = (event) => {
      if (event.key === "Enter") this.#find(event.shiftKey ? -1 : 1, 1);
      if (event.key === "Escape" || event.key === "Tab") event.preventDefault() || input.focus();
    };
    this.offers.onmousedown = (event) => {
      event.preventDefault();
      this.#acceptOffer(event.target.textContent);
      outbox.setTyping(this.#edit([this.#typedStep]));
    };
    view.head.onmousedown = (event) => {
      const at = [...view.head.children].indexOf(event.target) - 1;
      if (event.button || at < 0 || !this.data.sorts) return;
      event.preventDefault();
      this.#sort(this.data.columns[at]);
    };
    view.body.onmousedown = (event) => {
      const { choice, row, column } = event.target.dataset;
      const place = view.positionOf(event.target);
      if (event.button || !(choice || place)) return;
      event.preventDefault();
      input.focus({ preventScroll: true });
      this.#tabbedFrom = null;
      if (choice) return this.#settle(this.rows.byId.get(row), column, choice);
      if (place.column >= 0) return this.#goTo(place.row, place.column, event.shiftKey);
      this.#goTo(place.row, Infinity, event.shiftKey);
      this.#goTo(place.row, 0, true);
    };
    view.body.onmouseover = (event) => {
      const place = event.buttons === 1 && !this.editing && input.matches(":focus") && view.positionOf(event.target);
      if (place && place.column >= 0) this.#goTo(place.row, place.column, true);
    };
    view.body.ondblclick = (event) => view.positionOf(event.target) && this.#begin(formsOf(this.row, this.column.key).start, false);
    new ResizeObserver(() => this.#placeEditor()).observe(view.content);
    let room = 0;
    new ResizeObserver(() => {
      if (room !== view.scroller.clientWidth) requestAnimationFrame(() => this.#fit(false));
      room = view.scroller.clientWidth;
    }).observe(view.scroller);
    document.fonts.addEventListener("loadingdone", () => this.#fit(this.rows.isPinned));
  }
}

// Streamlit may take a component down and put it up again. Keys that fall in between still reach their sheet.
window.bowknotKeyCatcher ??= document.addEventListener("keydown", (event) => {
  const sheet = window.bowknotTypingIn;
  if (!sheet || event.target !== document.body || sheet.press(event)) return;
  if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) sheet.input.value += event.key;
  else if (event.key === "Backspace") sheet.input.value = sheet.input.value.slice(0, -1);
  else return;
  event.preventDefault();
  event.stopImmediatePropagation();
  sheet.type();
}, true) ?? true;

export default function ({ parentElement, data }) {
  const key = JSON.stringify([data.study, data.address]);
  if (!sheets.has(key)) sheets.set(key, new Sheet(data));
  const sheet = sheets.get(key);
  const holder = parentElement.querySelector(".holder");
  const { scroller } = sheet.view;
  const moved = holder.firstChild !== sheet.root;
  if (moved) holder.replaceChildren(sheet.root);
  clearTimeout(sheet.gone);
  sheet.update(data);
  if (moved) {
    scroller.scrollTo(sheet.scrolled ?? {});
    scroller.onscroll = () => scroller.isConnected && (sheet.scrolled = { top: scroller.scrollTop, left: scroller.scrollLeft });
    if (window.bowknotTypingIn === sheet && document.activeElement === document.body) sheet.input.focus({ preventScroll: true });
    // On coming back to its page, the keyboard is still on the link that led there.
    if (data.focus && document.activeElement.matches("body, a")) sheet.input.focus();
  }
  return () => {
    sheet.gone = setTimeout(() => {
      if (sheet.root.isConnected) return;
      sheet.commit();
      sheet.rows.isPinned = false;
      if (window.bowknotTypingIn === sheet) window.bowknotTypingIn = null;
    }, 1500);
  };
}
