// What can be pressed on a page, and what the page shows. Our components keep theirs in shadow roots.
(() => {
  // Streamlit's own tools, such as a table's search or a list's arrow, are not ours to test.
  const KINDS = [
    ["button", ["primary", "secondary", "tertiary"].map((kind) => `[data-testid^="stBaseButton-${kind}"]`).join()],
    ["button", '[data-testid="stPageLink-NavLink"], .modebar-btn[data-title^="Download plot"]'],
    ["button", ".sheet button, .canvas button, .results button, button.opens"],
    ["part", '.canvas.editable .paper [role="button"]'],
    ["fold", 'summary, [data-testid="stPopoverButton"], [data-testid="stCheckbox"] label'],
    ["choice", 'button[role="radio"], [data-testid="stButtonGroup"] button[aria-pressed], [data-testid="stRadio"] label:has(input)'],
    ["tab", '[role="tab"]'],
  ];

  const BY_POINTER = '[role="tooltip"], [data-testid="stSidebarHeader"], [data-testid="stElementToolbar"], .modebar, .hoverlayer, .plotly-notifier';
  // Nothing behind it can be pressed.
  const DIALOG = '[data-testid="stDialog"]';
  const ICONS = /keyboard_arrow_\w+|expand_(more|less)|^(down|up)load\b/g;

  function* elementsOf(root) {
    for (const element of root.querySelectorAll("*")) {
      yield element;
      if (element.shadowRoot) yield* elementsOf(element.shadowRoot);
    }
  }

  const isShown = (element) => element.checkVisibility({ visibilityProperty: true });
  const isChosen = (element) => element.ariaChecked === "true" || element.ariaSelected === "true" || element.matches('[data-testid="stRadio"] :has(:checked), .paper .selected');

  // A diagram's boxes and the saved studies go by their sort, and a sheet's tools by their sheet.
  function nameOf(element, kind) {
    const { key, is, add, fold, title } = element.dataset;
    if (kind === "part") return add ? `plus ${add}` : fold ? "unfold" : `${key.split(":")[0]} ${is ?? ""}`.trim();
    const words = (element.ariaLabel || title || element.innerText || element.textContent).replace(ICONS, "").trim();
    const sheet = element.closest(".sheet")?.querySelector('[role="grid"]').ariaLabel;
    if (element.matches(".opens")) return `the working of a figure in ${element.closest(".results") ? "a table" : element.closest(".working") ? "the working" : "the lead"}`;
    if (element.closest(".working")) return "a row of the working";
    if (element.closest(".results")) return element.closest("th") ? "a column's heading" : "Show all rows";
    if (element.closest(".st-key-study_menu")) return "the study's menu";
    if (element.closest('[class*="st-key-study_row_"]')) return "one of your studies";
    if (/^All \d+$/.test(words)) return "all studies";
    if (/\(\d{4}-\d\d-\d\d /.test(words)) return "a saved study";
    return sheet ? `${sheet}: ${words}` : words;
  }

  function pressable() {
    const found = new Map();
    for (const element of elementsOf(document.querySelector(DIALOG) ?? document)) {
      const [kind] = KINDS.find(([, selector]) => element.matches(selector)) ?? [];
      if (!kind || element.disabled || !isShown(element)) continue;
      const name = `${kind} ${element.closest(".st-key-bar") ? "Bar: " : ""}${nameOf(element, kind)}`;
      if (!found.has(name)) found.set(name, element);
      if (kind === "part" && element.dataset.key && !found.has(`menu of ${name}`)) found.set(`menu of ${name}`, element);
    }
    return found;
  }

  // All that a user would notice, less what the pointer and the focus alone change.
  function appearance() {
    const parts = [location.href, Boolean(document.fullscreenElement)];
    for (const element of elementsOf(document.body)) {
      if (element.closest(BY_POINTER) || !isShown(element)) continue;
      const words = [...element.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE).map((node) => node.data.trim());
      parts.push(...words, element.matches("input, textarea") && element.value, element.checked, element.ariaSort, isChosen(element));
      if (element.matches(".paper")) parts.push(element.style.transform);
      if (element.matches(".paper .selected")) parts.push(element.dataset.key);
    }
    return parts.filter(Boolean).join("|");
  }

  window.buttons = {
    appearance,
    names: () => [...pressable()].filter(([name, element]) => name.startsWith("menu") || !isChosen(element)).map(([name]) => name),
    // Another of the same group of choices, if this one is chosen.
    rivalOf: (name) => pressable().get(name)?.closest('[role="radiogroup"]')?.querySelector('[role="radio"][aria-checked="false"]') ?? null,
    find: (name) => pressable().get(name) ?? null,
  };
})();
