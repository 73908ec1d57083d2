// Steps through a review with the arrow keys, or a presenter's remote.
const MOVES = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const TAKES_KEYS = 'input:not([type="checkbox"], [type="radio"]), textarea, [role="slider"], [role="grid"], [role="tab"], [contenteditable]';
const OPEN_MENUS = '[data-testid="stPopoverBody"], [role="listbox"], [role="menu"], [role="dialog"]';

// An open menu gets the keys, so that Escape closes it and no more.
// The diagram keeps its own in a shadow root, where only the key's path finds it.
function isForMenu(event) {
  const menus = [...document.querySelectorAll(OPEN_MENUS)].filter((menu) => menu.checkVisibility());
  return menus.length > 0 || event.composedPath().some((element) => element.matches?.(OPEN_MENUS));
}

function press(event) {
  const steps = [...document.querySelectorAll('.st-key-steps [role="radio"]')];
  // A list whose menu is closed has no use for Escape, though it keeps the focus.
  const isIdleList = event.key === "Escape" && event.target.matches?.('[role="combobox"]');
  const isTyping = !isIdleList && event.composedPath().some((one) => one.matches?.(TAKES_KEYS));
  if (!steps.length || isTyping || isForMenu(event) || event.altKey || event.ctrlKey || event.metaKey) return;
  const presenting = document.querySelector(".st-key-presenting input:checked");
  if (event.key === "Escape") presenting?.click();
  if (!MOVES[event.key] || (event.key.startsWith("Page") && !presenting)) return;
  event.preventDefault();
  event.stopPropagation();
  steps[steps.findIndex((step) => step.ariaChecked === "true") + MOVES[event.key]]?.click();
}

export default function () {
  addEventListener("keydown", press, true);
  return () => removeEventListener("keydown", press, true);
}
