// Browsers cannot say which page something prints on. They break columns as they break pages, so the report is laid
// out for a moment in columns a little shorter than an A4 page, and print is then told to break at the same places.
function numberPages() {
  const main = document.querySelector("main");
  const places = [...document.querySelectorAll("[data-page-of]")];
  const blocks = [...main.children].flatMap((block) => (block.tBodies?.length ? [block, ...[...block.tBodies[0].rows].slice(1)] : block));
  // The numbers take room too.
  for (const place of places) place.textContent = `${place.dataset.before ?? ""}00`;
  main.classList.add("paged");
  const left = main.getBoundingClientRect().left;
  const pageOf = (element) => 1 + Math.floor((element.getClientRects()[0].left - left + 5) / main.clientWidth);
  const pages = places.map((place) => pageOf(document.getElementById(place.dataset.pageOf)));
  const starts = blocks.filter((block, at) => at && pageOf(block) > pageOf(blocks[at - 1]));
  main.classList.remove("paged");
  // A column drops the margin at its top, and a forced break would keep it.
  for (const block of starts) block.classList.add("starts-page");
  places.forEach((place, at) => (place.textContent = `${place.dataset.before ?? ""}${pages[at]}`));
}

// No line breaks within "1e-6" or "5 %". A table too wide for the page would make the browser shrink every page.
for (const place of document.querySelectorAll("p, .rows td")) {
  const parts = place.textContent.split(/(\d[\d.,]*(?:e-\d+| %))/);
  const whole = (part) => Object.assign(document.createElement("span"), { className: "whole", textContent: part });
  if (parts.length > 1) place.replaceChildren(...parts.map((part, at) => (at % 2 ? whole(part) : part)));
}
const tooWide = [...document.querySelectorAll(".rows")].filter((table) => table.offsetWidth > document.body.clientWidth);
for (const table of tooWide) table.classList.add("tight");
for (const place of document.querySelectorAll(".chart")) {
  const figure = JSON.parse(place.dataset.chart);
  Plotly.newPlot(place, figure.data, figure.layout, { staticPlot: true });
}
numberPages();
