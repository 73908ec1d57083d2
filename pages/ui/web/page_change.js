/* exported PageChange */

// Sees to it that the page which the user asked for last is the one that opens.
//
// Each of Streamlit's requests names the page that the browser is showing, and the newest request wins. So any request
// that is sent after a click on a link, and before the new page has begun to arrive, turns the server back.
class PageChange {
  static LINKS = '[data-testid="stSidebarNavLink"], [data-testid="stPageLink-NavLink"]';
  static #PATIENCE_MS = 1500;
  #wantedPath = null;
  #askedAt = 0;

  constructor() {
    addEventListener("popstate", () => this.begin(location.href));
    PageChange.#keepOneHistoryEntryPerPage();
  }

  // Streamlit adds an entry whenever the study is written into the address, so Back would lead to the same page.
  static #keepOneHistoryEntryPerPage() {
    const push = history.pushState.bind(history);
    history.pushState = (state, title, address) => {
      if (new URL(address, location.href).pathname === location.pathname) history.replaceState(state, title, address);
      else push(state, title, address);
    };
  }

  // Notes that Streamlit is asking for this address.
  begin(address) {
    this.#wantedPath = new URL(address).pathname;
    this.#askedAt = Date.now();
  }

  goTo(address) {
    this.begin(address);
    this.#link?.click();
  }

  // Stops waiting for the page, and gives its address.
  abandon() {
    const address = this.#link.href;
    this.#wantedPath = null;
    return address;
  }

  // While this holds, nothing of ours may be sent.
  get isOnItsWay() {
    const link = this.#link;
    return link !== undefined && link.ariaCurrent !== "page";
  }

  // Streamlit's own widgets cannot be kept from sending, and a connection can drop.
  repeatIfOverdue() {
    if (this.isOnItsWay && Date.now() - this.#askedAt > PageChange.#PATIENCE_MS) this.#link.click();
  }

  get #link() {
    const listed = [...document.querySelectorAll('[data-testid="stSidebarNavLink"]')];
    return listed.find((link) => link.pathname === this.#wantedPath);
  }
}
