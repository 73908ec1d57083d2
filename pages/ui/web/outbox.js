// Edits wait here, and in localStorage, until the server has given a receipt. One outbox serves the whole tab.
const EDIT = "bowknot:edit:";
const TYPING = "bowknot:typing:";
const LEFT_BEHIND_MS = 4000;

class Outbox extends EventTarget {
  tab = crypto.randomUUID();
  // Each is { key, edit, stamp }. The stamp comes with the receipt; the edit stays until its view has caught up.
  entries = [];
  typing = null;
  // What the user has turned to, such as a row. Each is [serial, value]; it travels with the edits but is not kept.
  choices = {};
  choiceCount = 0;
  storageFails = false;
  #count = 0;
  #otherWorkspaces = new Map();

  constructor() {
    super();
    // The lock lasts as long as the tab, which is how other tabs know whether its unfinished text is abandoned.
    navigator.locks?.request(this.tab, () => new Promise(() => {}));
    this.#adoptStored(0);
    this.#adoptAbandonedText();
  }

  get waiting() {
    return this.entries.filter((entry) => !entry.stamp).map((entry) => entry.edit);
  }

  post(fields) {
    const edit = { ...fields, id: crypto.randomUUID(), tab: this.tab };
    this.#keep(edit);
    return edit;
  }

  choose(name, value) {
    this.choices[name] = [++this.choiceCount, value];
    this.dispatchEvent(new Event("post"));
  }

  // The cell that is being typed in, as the edit that it would become; null when there is none.
  setTyping(fields) {
    const changed = !this.typing !== !fields;
    this.typing = fields;
    this.#store(TYPING + this.tab, fields && { ...fields, id: crypto.randomUUID(), tab: this.tab });
    if (changed) this.dispatchEvent(new Event("change"));
  }

  acknowledge(ids, unknown, stamp, study) {
    const received = new Set(ids);
    for (const entry of this.entries.filter((one) => !one.stamp && received.has(one.edit.id))) {
      Object.assign(entry, { stamp, received: Date.now() });
      this.#store(entry.key, null);
    }
    // These are for a workspace that this address served before. They stay stored for its return.
    for (const entry of this.entries.filter((one) => unknown.includes(one.edit.id))) this.#otherWorkspaces.set(entry.edit.id, entry);
    for (const [id, entry] of [...this.#otherWorkspaces].filter(([, one]) => one.edit.study === study)) {
      this.#otherWorkspaces.delete(id);
      this.entries.push(entry);
    }
    this.entries = this.entries.filter((one) => !this.#otherWorkspaces.has(one.edit.id) && !(Date.now() - one.received > 60000));
  }

  // A tab that was closed cannot send its own edits again.
  collect() {
    this.#adoptStored(LEFT_BEHIND_MS);
  }

  #keep(edit) {
    const key = `${EDIT}${Date.now()}:${String(this.#count++).padStart(9, "0")}:${edit.id}`;
    this.entries.push({ key, edit });
    this.#store(key, edit);
    this.dispatchEvent(new Event("post"));
    this.dispatchEvent(new Event("change"));
  }

  #store(key, value) {
    try {
      if (value) localStorage.setItem(key, JSON.stringify(value));
      else localStorage.removeItem(key);
      this.storageFails &&= this.waiting.length > 0;
    } catch {
      this.storageFails = true;
    }
  }

  #stored(prefix) {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
      return keys.sort().map((key) => ({ key, edit: JSON.parse(localStorage.getItem(key)) }));
    } catch {
      return [];
    }
  }

  #adoptStored(olderThan) {
    const known = new Set([...this.entries.map((entry) => entry.edit.id), ...this.#otherWorkspaces.keys()]);
    for (const entry of this.#stored(EDIT)) {
      const age = Date.now() - parseInt(entry.key.slice(EDIT.length));
      if (entry.edit && !known.has(entry.edit.id) && age >= olderThan) this.entries.push(entry);
    }
  }

  async #adoptAbandonedText() {
    const alive = new Set(((await navigator.locks?.query())?.held ?? []).map((lock) => lock.name));
    for (const { key, edit } of this.#stored(TYPING)) {
      if (edit && edit.tab !== this.tab && !alive.has(edit.tab)) {
        this.#keep(edit);
        this.#store(key, null);
      }
    }
  }
}

const outbox = (window.bowknotOutbox ??= new Outbox());
