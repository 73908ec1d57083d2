// A chart's camera button gives a picture fit for a slide: 16 by 9, with large type, its title and its study.
function downloadChart(event) {
  const chart = event.target.closest?.('.modebar-btn[data-title^="Download plot"]')?.closest(".js-plotly-plot");
  if (!chart?.layout.meta || !window.Plotly) return;
  event.stopPropagation();
  const layout = structuredClone(chart.layout);
  const { title, study } = layout.meta;
  const room = 50 + 32 * title.split("<br>").length + 26 * study.split("<br>").length;
  const words = `<b>${title}</b><br><span style="font-size:18px">${study}</span>`;
  layout.title = { text: words, font: { size: 26 }, x: 0.02, xanchor: "left", y: 0.94, yanchor: "bottom" };
  layout.font = { ...layout.font, size: 20 };
  layout.margin = { ...layout.margin, t: Math.max(layout.margin.t, 60) + room };
  if (layout.legend.yref === "container") layout.legend.y = 1 - room / 720;
  const filename = title.replace(/<br>|&#?\w+;/g, " ").replace(/[^\p{L}\p{N}]+/gu, "_").slice(0, 60);
  Plotly.downloadImage({ data: chart.data, layout }, { format: "png", width: 1280, height: 720, scale: 1.5, filename });
}

document.addEventListener("click", (window.bowknotDownloadChart ??= downloadChart), true);
