// Carries the outbox to the server, and says truthfully whether everything is saved.
const RESEND_MS = 2500;
const MOST_EDITS_AT_ONCE = 400;
const LONGEST_HOLD_MS = 15000;
const FIELDS = '[class*="st-key-field_"]';
const SWITCHES = '[role="radio"], [data-testid="stCheckbox"], [data-testid="stRadio"]';
const DOWNLOADS = '[data-testid="stDownloadButton"] button';

class Courier {
  data = {};
  #ping = 0;
  #sentAt = 0;
  #choicesSent = 0;
  #inFlight = false;
  #timer = null;
  // One of Streamlit's own fields holds text that it has not sent, or has sent a value that has not arrived.
  #fieldTyped = false;
  #fieldSentWith = 0;
  #switched = false;
  #heldLink = null;
  #pageChange = new PageChange();
  #errandRun = 0;
  #heldDownload = null;

  constructor() {
    outbox.addEventListener("post", () => this.#soon());
    outbox.addEventListener("change", () => this.#show());
    setInterval(() => this.#tick(), 500);
    addEventListener("beforeunload", (event) => outbox.storageFails && event.preventDefault());
    new MutationObserver(() => this.#dismissDialog()).observe(document.body, { subtree: true, attributeFilter: ["inert"] });
    window.navigation?.addEventListener("navigate", (event) => this.#holdBack(event));
    for (const type of ["input", "focusout", "keydown", "click"]) {
      document.addEventListener(type, (event) => this.#watch(event), true);
    }
  }

  update(element, data, send) {
    Object.assign(this, { element, data, send });
    outbox.acknowledge(data.received, data.unknown, data.stamp, data.study);
    if (data.tab === outbox.tab && data.ping >= this.#ping) {
      this.#inFlight = false;
      if ((outbox.waiting.length && !data.failure) || outbox.choiceCount > this.#choicesSent) this.#soon();
    } else if (!this.#inFlight && outbox.waiting.length) this.#soon();
    if (data.tab === outbox.tab && data.ping >= this.#fieldSentWith) {
      this.#fieldSentWith = 0;
      this.#followLink();
    }
    if (data.errand?.[0] > this.#errandRun) {
      this.#errandRun = data.errand[0];
      this.#heldLink = { href: new URL(data.errand[1], location.href).href, since: Date.now() };
      if (!this.#fieldSentWith) this.#followLink();
    }
    this.#show();
    setTimeout(() => this.#revealRefusal(), 300);
  }

  // While one batch is on its way, later edits gather, so that fast typing does not keep restarting the page.
  #soon() {
    if (!this.#inFlight) this.#timer ??= setTimeout(() => this.#dispatch());
  }

  #dispatch() {
    clearTimeout(this.#timer);
    this.#timer = null;
    if (!this.send || this.#pageChange.isOnItsWay) return;
    this.#sentAt = Date.now();
    this.#inFlight = true;
    this.#choicesSent = outbox.choiceCount;
    const edits = outbox.waiting.slice(0, MOST_EDITS_AT_ONCE);
    this.send("post", { tab: outbox.tab, ping: ++this.#ping, edits, choices: outbox.choices });
  }

  // Streamlit's own dialog says that the server is away. It would take the keyboard, and typing must go on.
  #dismissDialog() {
    const dialog = document.querySelector('[role="dialog"]:has([aria-label="Close"])');
    if (!dialog || this.#online) return;
    for (const element of document.querySelectorAll("[inert]")) element.inert = false;
    dialog.querySelector('[aria-label="Close"]').click();
  }

  get #online() {
    return document.querySelector("[data-test-connection-state]")?.dataset.testConnectionState === "CONNECTED";
  }

  #tick() {
    this.#dismissDialog();
    outbox.collect();
    if (this.#online) this.#pageChange.repeatIfOverdue();
    const owed = outbox.waiting.length || this.#fieldSentWith || outbox.choiceCount > this.#choicesSent;
    if (owed && Date.now() - this.#sentAt > RESEND_MS) this.#dispatch();
    if (Date.now() - this.#heldLink?.since > LONGEST_HOLD_MS) this.#followLink();
    this.#releaseDownload();
    this.#show();
  }

  // A request for another page leaves out this page's fields, and replaces any request that is still queued. So a
  // click on a link waits until the server has echoed a ping, which travels with the value.
  #watch(event) {
    const { type, target } = event;
    const link = type === "click" && target.closest?.(PageChange.LINKS);
    if (link) {
      if (event.ctrlKey || event.metaKey) return;
      if (this.#switched && event.isTrusted) this.#fieldSent();
      if (!this.#fieldSentWith || !event.isTrusted) {
        this.#heldLink = null;
        this.#inFlight = false;
        return this.#pageChange.begin(link.href);
      }
      event.preventDefault();
      event.stopPropagation();
      this.#heldLink = { href: link.href, since: Date.now() };
    } else if (type === "click" && target.closest?.(DOWNLOADS)) {
      if (!event.isTrusted || !this.#isOutdated(target)) return;
      event.stopPropagation();
      this.#heldDownload = target.closest(DOWNLOADS).textContent;
    } else if (type === "click" && target.closest?.('[role="option"]')) {
      this.#fieldSent();
    } else if (type === "click" && target.closest?.(SWITCHES)) {
      this.#switched = true;
    } else if (type === "click" && target.closest?.('[data-testid^="stBaseButton"]')) {
      // What was typed before the click must get there before it.
      if (outbox.waiting.length) this.#dispatch();
    } else if (target.closest?.(FIELDS)) {
      const sends = type === "focusout" || (event.key === "Enter" && (target.tagName !== "TEXTAREA" || event.ctrlKey || event.metaKey));
      if (type === "input") this.#fieldTyped = true;
      else if (sends && (this.#fieldTyped || target.role === "combobox") && (this.#fieldTyped || type === "keydown")) this.#fieldSent();
      this.#show();
    }
  }

  // The browser's Back and Forward leave a field without taking the focus from it, so its text would not be sent.
  #holdBack(event) {
    if (event.navigationType !== "traverse" || !event.cancelable || !(this.#fieldTyped || this.#fieldSentWith)) return;
    event.preventDefault();
    document.activeElement.blur();
    this.#fieldSent();
    this.#heldLink = { href: event.destination.url, since: Date.now() };
  }

  #fieldSent() {
    if (this.#pageChange.isOnItsWay) this.#heldLink = { href: this.#pageChange.abandon(), since: Date.now() };
    this.#fieldTyped = this.#switched = false;
    this.#fieldSentWith = this.#ping + 1;
    this.#sentAt = Date.now();
    // After Streamlit's own handler, so that the ping cannot overtake the value.
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#dispatch(), 20);
  }

  #followLink() {
    const wanted = this.#heldLink?.href;
    this.#heldLink = null;
    if (wanted) this.#pageChange.goTo(wanted);
  }

  // A download button holds the file of the page's last run, which lacks whatever has been typed since.
  #isOutdated(button) {
    if (this.data.failure || !this.#online) return false;
    return this.#fieldSentWith || outbox.waiting.length || button.closest('[data-stale="true"]');
  }

  #releaseDownload() {
    if (!this.#heldDownload || document.querySelector('[data-test-script-state]:not([data-test-script-state="notRunning"])')) return;
    const button = [...document.querySelectorAll(DOWNLOADS)].find((one) => one.textContent === this.#heldDownload);
    if (button && this.#isOutdated(button)) return;
    this.#heldDownload = null;
    button?.click();
  }

  #revealRefusal() {
    for (const refusal of document.querySelectorAll('[class*="st-key-refusal_"]')) {
      if (refusal.revealed !== refusal.textContent) refusal.scrollIntoView({ block: "nearest" });
      refusal.revealed = refusal.textContent;
    }
  }

  #status() {
    const waiting = outbox.waiting.length;
    const edits = `${waiting} ${waiting === 1 ? "edit" : "edits"}`;
    const where = outbox.storageFails ? "Keep this tab open" : "Kept in this browser";
    if (waiting && (this.data.failure || !this.#online)) return ["bad", `Not saved yet: ${edits}. ${where}.`];
    if (this.data.failure) return ["bad", "Not saved"];
    if (!this.#online) return ["bad", "Bowknot is not running. What you type in a sheet is kept."];
    if (waiting || this.#fieldSentWith) return ["busy", "Saving…"];
    if (outbox.typing || this.#fieldTyped) return ["busy", "Typing…"];
    if (this.data.refused === 1 && window.bowknotTypingIn?.view.unfinished) return ["busy", "Typing…"];
    if (this.data.refused) return ["bad", `${this.data.refused} typed ${this.data.refused === 1 ? "entry is" : "entries are"} not stored`];
    return ["saved", "All changes saved"];
  }

  #show() {
    if (!this.element) return;
    const [state, words] = this.#status();
    if (this.element.textContent !== words) Object.assign(this.element, { className: state, textContent: words });
  }
}

export default function ({ parentElement, data, setStateValue }) {
  const courier = (window.bowknotCourier ??= new Courier());
  courier.update(parentElement.querySelector("p"), data, setStateValue);
}
