// The one line that is typed on a diagram. After an addition it stays open for the next, as in an outline.
const GATE_LINE = /=\s*(and|or|not|xor|inhibit|noisy[ _](or|and)|\d+ of (n|\d+))\s*$/i;
const PROMPTS = {
  text: ["Name = value", ""],
  input: ["New input", "Pump A fails = 5%, or Both fail = AND"],
  threat: ["New threat = how often", "Gauge sticks = 0.1/yr"],
  preventive: ["New barrier = the chance that it fails", "High-level alarm = 0.1 @Operations"],
  mitigating: ["New barrier = the chance that it fails, or a condition with ?", "Bund = 0.01, or Ignition? = 0.1"],
  condition: ["New condition = the chance of yes", "Ignition = 0.1"],
  consequence: ["New consequence = its losses", "Fire = 2 deaths, $25 million"],
  holds: ["If it holds", "Contained = $50,000"],
  owner: ["Owner", "Operations"],
  out: ["Why it is out", "Bypassed"],
  degraded: ["Why it is degraded = its chance of failing", "Test overdue = 0.1"],
  factor: ["What degrades it: its controls", "Alarm flooding: alarm review, shelving"],
};
const EDIT_PROMPTS = {
  hazard: "The hazard",
  top: "The top event",
  threat: "Name = how often, such as 0.1/yr",
  outcome: "Name = its losses, such as 2 deaths, $25 million",
};
const PASTE_ELSEWHERE = 'A diagram takes one line at a time. Paste several under "Edit as table", or as an outline under "New model".';
const ADDS = ["input", "threat", "preventive", "mitigating", "condition", "consequence"];
const LISTS = { threat: "threats", consequence: "outcomes" };
const plain = (name) => name.replace(/( fails|\?)$/, "");
const nameIn = (text) => text.replace(/ @.*/, "").replace(/=[^=]*$/, "").trim();

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

class LineEditor {
  // { column, key, title, row, outer }: what is typed, and on or under what. `outer` is where an empty line goes back to.
  task = null;
  #offerAt = -1;

  constructor(diagram) {
    this.diagram = diagram;
    this.caption = element("small", {});
    this.input = element("input", { spellcheck: false, autocomplete: "off" });
    this.offers = element("div", {});
    this.box = element("div", { className: "popup editor", hidden: true }, this.caption, this.input, this.offers);
    this.input.oninput = () => this.#typed();
    this.input.onpaste = (event) => this.#pasted(event);
    this.input.addEventListener("keydown", (event) => this.#press(event));
    this.input.onblur = () => setTimeout(() => this.box.isConnected && document.hasFocus() && !this.input.matches(":focus") && this.commit(false));
  }

  open(task, text = "", replaces = false) {
    this.task = { row: ADDS.includes(task.column) ? `+${crypto.randomUUID().slice(0, 13)}` : task.key, ...task, seen: this.diagram.data.revision, was: this.diagram.textOf(task.key) };
    const [usual, example] = PROMPTS[task.column];
    const prompt = (task.column === "text" && EDIT_PROMPTS[task.key.split(":")[0]]) || usual;
    const keys = ADDS.includes(task.column) ? ` Enter adds it; an empty line ${task.outer ? "goes back up" : "ends"}.` : "";
    this.caption.textContent = `${prompt}${task.title && task.column !== "text" ? ` (${task.title})` : ""}.${keys}`;
    Object.assign(this.input, { value: text, placeholder: example, ariaLabel: prompt });
    this.box.hidden = false;
    this.place();
    this.input.focus({ preventScroll: true });
    if (replaces) this.input.select();
    this.#typed();
  }

  // A field of one line would run pasted lines together, and give the first name the last value.
  #pasted(event) {
    const text = event.clipboardData.getData("text").trim();
    event.preventDefault();
    if (/[\r\n]|\t.*\t/.test(text)) return this.diagram.tell(PASTE_ELSEWHERE);
    this.input.setRangeText(text.replace("\t", " = "), this.input.selectionStart, this.input.selectionEnd, "end");
    this.#typed();
  }

  place() {
    const anchor = this.task && (this.diagram.find(this.task.key) ?? this.diagram.find(this.task.outer?.key));
    if (!anchor) return;
    const [inner, outer] = [anchor, this.diagram.root].map((one) => one.getBoundingClientRect());
    const left = Math.max(4, Math.min(inner.left - outer.left - 20, outer.width - 324));
    const top = this.task.column === "text" ? inner.top : ADDS.includes(this.task.column) && inner.top - outer.top > 110 ? inner.top - 78 : inner.bottom + 4;
    Object.assign(this.box.style, { left: `${left}px`, top: `${Math.max(28, Math.min(top - outer.top, outer.height - 70))}px` });
  }

  get #step() {
    const { column, key, row, was } = this.task;
    const cells = { [column]: this.input.value };
    return ADDS.includes(column) ? { row, cells, before: key } : { row, cells, was: column === "text" && was ? { text: was } : {} };
  }

  get #isWorthSending() {
    return this.input.value.trim() !== "" && (this.task.column !== "text" || this.input.value !== this.task.was);
  }

  #typed() {
    outbox.setTyping(this.#isWorthSending ? this.diagram.edit([this.#step], this.task.seen) : null);
    const name = plain(nameIn(this.input.value).toLowerCase());
    const reusable = ADDS.includes(this.task.column) && this.task.column !== "consequence" && name.length > 1;
    const known = reusable ? this.diagram.data.names.filter((one) => one.toLowerCase().includes(name)).slice(0, 5) : [];
    this.#offerAt = known.findIndex((one) => plain(one.toLowerCase()) === name);
    const isBarrier = ["preventive", "mitigating"].includes(this.task.column);
    this.offers.replaceChildren(...known.map((one) => (isBarrier ? plain(one) : one)).map((one) => element("button", { tabIndex: -1, name: one, onmousedown: (event) => event.preventDefault() || this.#reuse(one) }, `Use "${one}" here too`)));
    this.#chosenByHand = false;
    this.#markOffer();
  }

  #chosenByHand = false;

  #markOffer() {
    [...this.offers.children].forEach((offer, at) => offer.classList.toggle("chosen", at === this.#offerAt));
  }

  #reuse(name) {
    this.input.value = name;
    this.commit(true);
  }

  #press(event) {
    const { key } = event;
    if (event.isComposing) return;
    if (key === "Escape") this.close();
    else if (key === "ArrowDown" || key === "ArrowUp") {
      this.#offerAt = Math.max(-1, Math.min(this.offers.children.length - 1, this.#offerAt + (key === "ArrowDown" ? 1 : -1)));
      this.#chosenByHand = true;
      this.#markOffer();
    } else if (key !== "Enter" && key !== "Tab") return;
    else if (this.#chosenByHand && this.#offerAt >= 0) this.#reuse(this.offers.children[this.#offerAt].name);
    else this.commit(true);
    event.preventDefault();
  }

  commit(goOn) {
    if (!this.task) return;
    const { task, input } = this;
    const sent = this.#isWorthSending;
    // A new line has no share of the risk yet, and so would be the first to be folded away.
    if (sent && LISTS[task.column]) outbox.choose("unfold", `fold:${LISTS[task.column]}`);
    if (sent) this.diagram.post([this.#step], task.seen);
    else if (task.column === "out" || task.column === "degraded") this.diagram.tell("The status is unchanged, as no reason was given.");
    const next = goOn && (sent ? this.#following(task, input.value) : task.outer);
    if (next) this.open(next);
    else this.close(goOn);
  }

  #following({ column, key, title, row, outer }, text) {
    const same = { column, key, title, outer };
    const under = (kind) => ({ column: kind, key: row, title: nameIn(text), outer: same });
    if (column === "input") return GATE_LINE.test(text) ? under("input") : same;
    if (column === "threat") return under("preventive");
    if (column === "mitigating" || column === "condition") return { column: "mitigating", key: row, title: `after ${nameIn(text)}` };
    return ADDS.includes(column) ? same : null;
  }

  close(refocus = true) {
    this.task = null;
    this.box.hidden = true;
    outbox.setTyping(null);
    if (refocus) this.diagram.view.viewport.focus({ preventScroll: true });
  }
}
