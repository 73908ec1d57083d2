/* global Plotly */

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
