// A diagram that is selected in at once and edited in place. Every edit goes through the outbox.
const diagrams = (window.bowknotDiagrams ??= new Map());
const DIRECTIONS = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };
const HINT = "Click + to add. Double-click, or just type, to edit. Right-click for more.";
const TOO_WIDE = "At a readable size it is wider than the window. Drag the background, or press Fit.";
const FOLLOWS = "This answer's chance follows from the others. Click the question's heading to see which one you type.";

class Diagram {
  selected = null;
  #parent = null;
  #drag = null;
  #chosenAt = 0;
  #clicked = false;
  #notice = "";

  constructor(root) {
    this.root = root;
    this.view = new CanvasView(root);
    this.editor = new LineEditor(this);
    this.menu = element("div", { className: "popup", role: "menu", hidden: true });
    root.append(this.editor.box, this.menu);
    new ResizeObserver(() => this.data && (this.view.settle(), this.editor.place(), this.#mark())).observe(root);
    this.#listen();
  }

  update(data) {
    const isNews = data.stamp !== this.data?.stamp;
    // The server's selection lags behind a click, so it is only taken once it has heard of the last one.
    if (data.lastChoice >= this.#chosenAt || data.view !== this.data.view) this.selected = data.selected;
    this.data = data;
    this.root.classList.toggle("editable", data.editable);
    this.view.show(data);
    if (isNews || !data.editable) this.told = data.told.slice(-3).join(" ");
    this.#mark();
    this.#showRefusals();
    this.editor.place();
  }

  #resolve(key) {
    return key?.startsWith("+") ? (this.data.aliases[key] ?? key) : key;
  }

  get #elements() {
    return [...this.view.paper.querySelectorAll("[data-key]")];
  }

  find(key) {
    const found = this.#elements.filter((one) => one.dataset.key === this.#resolve(key));
    return found.find((one) => one.dataset.parent === this.#parent) ?? found[0];
  }

  get #pending() {
    const { study, address, stamp } = this.data;
    const own = ({ edit }) => edit.study === study && JSON.stringify(edit.sheet) === JSON.stringify(address);
    return outbox.entries.filter((entry) => own(entry) && !(entry.stamp <= stamp)).flatMap((entry) => entry.edit.steps);
  }

  textOf(key) {
    const row = this.find(key)?.dataset.row ?? key;
    return this.#pending.findLast((step) => step.row === row && step.cells?.text)?.cells.text ?? this.data.texts[row];
  }

  edit(steps, seen) {
    const { study, address, alternative, revision } = this.data;
    return { study, alternative, sheet: address, seen: seen ?? revision, steps };
  }

  post(steps, seen) {
    outbox.post(this.edit(steps, seen));
    this.tell("");
  }

  // It stands until the next edit or selection, whatever the server says meanwhile.
  tell(words) {
    this.#notice = words;
    this.#mark();
  }

  #mark() {
    const pending = this.#pending;
    for (const one of this.#elements) {
      one.classList.toggle("selected", one.dataset.key === this.#resolve(this.selected));
      one.classList.toggle("pending", pending.some((step) => step.row === one.dataset.key));
    }
    showComments(this.root, this.#elements, this.data.comments, this.find(this.selected));
    const typed = pending.filter((step) => !step.action).map((step) => Object.values(step.cells)[0]);
    this.root.querySelector(".hint").textContent = this.#notice || typed.slice(-3).join(" · ") || this.told || (this.view.isTooWide && TOO_WIDE) || (this.data.editable ? HINT : "");
  }

  get #refused() {
    const settled = this.#pending.map((step) => step.row);
    return this.data.held.filter((one) => one.reason && !settled.includes(one.row));
  }

  #discard(row) {
    this.post([{ action: "discard", row }]);
    this.#showRefusals();
  }

  #showRefusals() {
    const shown = this.#refused.map(({ row, column, text, reason, before }, at, all) => {
      const correct = () => this.editor.open({ column, key: before ?? row, row }, text);
      const discard = () => this.#discard(row);
      return element("div", { role: "alert" }, `"${text}" is not stored. ${reason} `, element("button", { onclick: correct }, "Correct it"), " ", element("button", { onclick: discard }, at === all.length - 1 ? "Discard (Esc)" : "Discard"));
    });
    this.root.querySelector(".refusals").replaceChildren(...shown);
  }

  #select(target) {
    this.selected = target?.dataset.key ?? null;
    this.#parent = target?.dataset.parent;
    outbox.choose("selected", this.selected ?? "");
    this.#chosenAt = outbox.choiceCount;
    this.tell("");
  }

  // What can be done with an element: [label, key that does it, what to do].
  #actions(target) {
    const { key, parent, is, row = key } = target.dataset;
    const kind = row.split(":")[0];
    const title = nameIn(this.textOf(key) ?? "");
    const type = (column, on = row, text = "") => () => this.editor.open({ column, key: on, title: on === row ? title : nameIn(this.textOf(on) ?? "") }, text, true);
    const command = (action, cells = {}) => () => this.post([{ action, row, cells: { parent: parent ?? "", ...cells } }]);
    const look = (name, value) => () => outbox.choose(name, value);
    const isGate = is === "gate" || is === "folded";
    const isBarrier = is === "barrier";
    if (this.textOf(key) === undefined) return [];
    return [
      ["Edit", "F2", type("text", row, this.textOf(key))],
      kind === "node" && [isGate ? "Add an input" : "Develop it: add a cause", "Tab", type("input")],
      parent && ["Add one beside it", "Enter", type("input", parent)],
      isGate && ["Switch between OR and AND", "Ctrl+G", command("gate")],
      isGate && ["Make it a vote: 2 of n", "", command("gate", { to: "2 of n" })],
      isGate && [is === "gate" ? "Fold" : "Unfold", "", look(is === "gate" ? "fold" : "unfold", key)],
      (isGate || is === "logic") && ["Open its fault tree", "", look("subtree", key.slice(kind.length + 1))],
      parent && ["Duplicate", "", command("duplicate")],
      (kind === "threat" || kind === "guard") && ["Add a barrier or condition on this line", kind === "threat" ? "Tab" : "Enter", type("preventive")],
      (kind === "threat" || kind === "top") && ["Add a threat", "Enter", type("threat", "top:")],
      ["top", "step", "outcome"].includes(kind) && [`Add a barrier ${kind === "outcome" ? "on this line" : "after it"}`, kind === "step" ? "Enter" : "Tab", type("mitigating")],
      ["top", "step", "outcome"].includes(kind) && ["Add a condition", "", type("condition")],
      ["top", "step", "outcome"].includes(kind) && ["Add a consequence", kind === "outcome" ? "Enter" : "", type("consequence", kind === "outcome" ? "top:" : row)],
      isBarrier && ["It is out or bypassed…", "", type("out", row, "Bypassed")],
      isBarrier && ["It is degraded…", "", type("degraded")],
      isBarrier && ["It is in service", "", command("in_service")],
      isBarrier && ["Owner…", "", type("owner")],
      isBarrier && ["Add what degrades it…", "", type("factor")],
      isBarrier && kind === "step" && ["If it holds…", "", type("holds")],
      !["top", "hazard"].includes(kind) && ["Remove", "Delete", () => command("remove")() || this.#select(this.find(parent))],
    ].filter(Boolean);
  }

  #openMenu(target, x, y) {
    const outer = this.root.getBoundingClientRect();
    const items = this.#actions(target).map(([label, key, run]) => element("button", { role: "menuitem", onclick: () => this.#closeMenu() || run() }, key ? `${label} (${key})` : label));
    this.menu.replaceChildren(...items);
    this.menu.hidden = !items.length;
    const top = Math.min(y, innerHeight - this.menu.offsetHeight - 4) - outer.top;
    Object.assign(this.menu.style, { left: `${Math.min(x - outer.left, outer.width - this.menu.offsetWidth)}px`, top: `${top}px` });
    items[0]?.focus({ preventScroll: true });
  }

  #closeMenu() {
    this.menu.hidden = true;
    this.view.viewport.focus({ preventScroll: true });
  }

  #step(from, [right, down]) {
    const middle = (one) => {
      const { x, y, width, height } = one.getBoundingClientRect();
      return [x + width / 2, y + height / 2];
    };
    const [x, y] = middle(from);
    const distance = (one) => {
      const [across, below] = middle(one).map((value, at) => value - [x, y][at]);
      const ahead = across * right + below * down;
      return ahead > 8 ? ahead + 2.5 * Math.abs(across * down + below * right) : Infinity;
    };
    return this.#elements.filter((one) => distance(one) < Infinity).sort((a, b) => distance(a) - distance(b))[0] ?? from;
  }

  #press(event) {
    const target = this.find(this.selected);
    const control = event.ctrlKey || event.metaKey;
    const name = control ? `Ctrl+${event.key.toUpperCase()}` : ({ Insert: "Tab", Backspace: "Delete" }[event.key] ?? event.key);
    const action = target && !event.shiftKey && this.#actions(target).find(([, key]) => key === name);
    if (DIRECTIONS[name]) {
      this.#select(target ? this.#step(target, DIRECTIONS[name]) : (this.find("top:") ?? this.#elements[0]));
      this.view.reveal(this.find(this.selected));
    } else if (!this.data.editable) return false;
    else if (name === "Ctrl+Z" || name === "Ctrl+Y") this.post([{ action: name === "Ctrl+Y" || event.shiftKey ? "redo" : "undo" }]);
    else if (name === "Escape" && this.#refused.length) this.#discard(this.#refused.at(-1).row);
    else if (name === "Escape") this.#select(null);
    else if (action) action[2]();
    else if (target && name.length === 1 && this.textOf(this.selected) !== undefined) {
      // A number or "=" keeps the name, and replaces only the value.
      const keepsName = /[\d.=\p{Sc}]/u.test(name) && this.selected !== "hazard:" && nameIn(this.textOf(this.selected));
      if (keepsName && target.dataset.follows) this.tell(FOLLOWS);
      else this.editor.open({ column: "text", key: target.dataset.row ?? this.selected }, keepsName ? `${keepsName} = ${name.replace("=", "")}` : name);
    } else return false;
    return true;
  }

  #listen() {
    const { viewport } = this.view;
    const at = (event) => this.root.getRootNode().elementFromPoint(event.clientX, event.clientY)?.closest("[data-key]");
    // Streamlit has shortcuts of its own, and cannot see that the focus is in a field of ours.
    for (const type of ["keydown", "keyup", "keypress"]) this.root.addEventListener(type, (event) => this.data.editable && event.stopPropagation());
    viewport.addEventListener("keydown", (event) => this.data.editable && this.#press(event) && event.preventDefault());
    viewport.onpointerdown = (event) => {
      this.menu.hidden = true;
      this.editor.commit(false);
      const held = this.data.editable ? event.target.closest("[data-key]") : null;
      this.#drag = event.button ? null : { x: event.clientX, y: event.clientY, held, far: false };
    };
    viewport.onpointermove = (event) => {
      const drag = this.#drag;
      if (!drag || !event.buttons || !(drag.far ||= Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > 6)) return;
      if (!drag.held) this.view.panBy(event.clientX - drag.x, event.clientY - drag.y);
      Object.assign(drag, { x: event.clientX, y: event.clientY });
      for (const one of drag.held ? this.#elements : []) {
        one.classList.toggle("dragged", one === drag.held);
        one.classList.toggle("target", one === at(event));
      }
    };
    viewport.onpointerup = (event) => {
      const [held, on] = [this.#drag?.far && this.#drag.held, at(event)];
      for (const one of this.#elements) one.classList.remove("dragged", "target");
      if (!held || !on || on === held) return;
      const cells = { parent: held.dataset.parent ?? "", on: on.dataset.key, on_parent: on.dataset.parent ?? "" };
      this.post([{ action: "drop", row: held.dataset.key, cells }]);
    };
    viewport.onclick = ({ target, detail }) => {
      const [plus, folded] = [target.closest("[data-add]"), target.closest("[data-fold]")];
      // The first click opens the side panel, so the second of a double click may land on something else.
      if (this.#drag?.far || (detail > 1 && this.#clicked)) return;
      this.#clicked = !plus && !folded && Boolean(target.closest("[data-key]"));
      if (plus) this.editor.open({ column: plus.dataset.add, key: plus.dataset.at, title: nameIn(this.textOf(plus.dataset.at) ?? "") });
      else if (folded) outbox.choose("unfold", folded.dataset.fold);
      else if (this.data.selects && target.closest("[data-key]")) this.#select(target.closest("[data-key]"));
    };
    viewport.ondblclick = () => this.data.editable && this.#clicked && this.find(this.selected) && this.#actions(this.find(this.selected))[0]?.[2]();
    viewport.onpaste = () => this.data.editable && this.tell(PASTE_ELSEWHERE);
    viewport.oncontextmenu = (event) => {
      const target = this.data.editable && (event.target.closest("[data-key]") ?? this.find(this.selected));
      if (!target) return;
      event.preventDefault();
      this.#parent = target.dataset.parent;
      const { right, top } = target.getBoundingClientRect();
      this.#openMenu(target, event.clientX || right, event.clientY || top);
    };
    this.menu.onkeydown = ({ key, target }) => {
      if (key === "Escape") this.#closeMenu();
      ({ ArrowDown: target.nextSibling, ArrowUp: target.previousSibling })[key]?.focus();
      return !key.startsWith("Arrow");
    };
  }
}

export default function ({ parentElement, data }) {
  // One diagram outlasts its component, so that pan, zoom and what is being typed survive a redraw.
  const fresh = parentElement.querySelector(".canvas");
  if (!diagrams.has(data.place)) diagrams.set(data.place, new Diagram(fresh));
  const diagram = diagrams.get(data.place);
  if (fresh !== diagram.root) fresh.replaceWith(diagram.root);
  diagram.update(data);
  if (fresh !== diagram.root && diagram.editor.task) diagram.editor.input.focus({ preventScroll: true });
}
