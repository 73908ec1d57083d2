/* global outbox */

// Asks for the working of a figure that was clicked.
function followOpener({ target }) {
  const address = target.closest?.("[data-working]")?.dataset.working;
  if (address) outbox.choose("opened", address);
}

document.addEventListener("click", (window.bowknotOpenerClick ??= followOpener));
