const MARGIN = 12;
const READABLE = 0.64;
const LONGEST_PNG_SIDE = 16000;
// Kept by view and outside this module, so that pan and zoom outlast a redraw and a visit to another page.
const states = (window.bowknotViews ??= new Map());

async function png(svg, [width, height]) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(2, LONGEST_PNG_SIDE / Math.max(width, height));
  const picture = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  const context = picture.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, picture.width, picture.height);
  context.drawImage(image, 0, 0, picture.width, picture.height);
  return new Promise((resolve) => picture.toBlob(resolve));
}

async function download(format, data) {
  const content = format === "png" ? await png(data.svg, data.size) : new Blob([data[format]]);
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: `diagram.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export default function ({ parentElement, data, setTriggerValue }) {
  const frame = parentElement.querySelector(".canvas");
  const sheet = frame.querySelector(".sheet");
  if (!states.has(data.view)) states.set(data.view, {});
  const state = states.get(data.view);
  const [width, height] = data.size;

  function place() {
    sheet.style.transform = `translate(${state.x}px, ${state.y}px) scale(${state.scale})`;
  }

  // What does not fit at a readable size is centred on its anchor, without leaving an edge empty.
  function offset(room, size, anchor) {
    if (size * state.scale <= room - MARGIN) return (room - size * state.scale) / 2;
    return Math.min(MARGIN, Math.max(room - MARGIN - size * state.scale, room / 2 - anchor * state.scale));
  }

  function fit(smallest) {
    const whole = Math.min((frame.clientWidth - 2 * MARGIN) / width, (frame.clientHeight - 2 * MARGIN) / height);
    state.scale = Math.min(1.3, Math.max(smallest, whole));
    state.x = offset(frame.clientWidth, width, data.anchor[0]);
    state.y = offset(frame.clientHeight, height, data.anchor[1]);
    place();
  }

  function zoom(factor, x, y) {
    const scale = Math.min(4, Math.max(0.01, state.scale * factor));
    state.x = x - ((x - state.x) * scale) / state.scale;
    state.y = y - ((y - state.y) * scale) / state.scale;
    Object.assign(state, { scale, moved: true });
    place();
  }

  function reveal(node) {
    if (!node) return;
    const inner = node.getBoundingClientRect();
    const outer = frame.getBoundingClientRect();
    state.x += Math.max(0, outer.left + MARGIN - inner.left) - Math.max(0, inner.right + MARGIN - outer.right);
    state.y += Math.max(0, outer.top + MARGIN - inner.top) - Math.max(0, inner.bottom + MARGIN - outer.bottom);
    place();
  }

  function settle() {
    if (state.moved) place();
    else fit(READABLE);
    if (!state.moved || state.selected !== data.selected) reveal(sheet.querySelector(".selected"));
    state.selected = data.selected;
  }

  function pick(target) {
    const node = target.closest("[data-key]");
    if (node && data.editable) setTriggerValue("picked", node.dataset.key);
  }

  frame.style.height = `max(${data.height}px, 100vh - ${768 - data.height}px)`;
  frame.classList.toggle("editable", data.editable);
  if (sheet.drawn !== data.svg) sheet.innerHTML = sheet.drawn = data.svg;
  for (const node of sheet.querySelectorAll("[data-key]")) {
    node.classList.toggle("selected", node.dataset.key === data.selected);
  }
  settle();

  frame.observer?.disconnect();
  frame.observer = new ResizeObserver(settle);
  frame.observer.observe(frame);

  frame.onpointerdown = (event) => {
    state.drag = { x: event.clientX - state.x, y: event.clientY - state.y, far: false };
  };
  frame.onpointermove = (event) => {
    if (!state.drag || !event.buttons) return;
    const x = event.clientX - state.drag.x;
    const y = event.clientY - state.drag.y;
    state.drag.far ||= Math.hypot(x - state.x, y - state.y) > 4;
    if (!state.drag.far) return;
    Object.assign(state, { x, y, moved: true });
    place();
  };
  frame.onclick = (event) => {
    const tool = event.target.dataset.zoom;
    if (tool === "fit") {
      fit(0);
      state.moved = state.scale < READABLE;
    } else if (tool) zoom(Number(tool), frame.clientWidth / 2, frame.clientHeight / 2);
    else if (event.target.dataset.export) download(event.target.dataset.export, data);
    else if (!state.drag?.far) pick(event.target);
  };
  frame.onkeydown = (event) => {
    if (event.key === "Enter") pick(event.target);
  };
  frame.onkeyup = (event) => {
    if (event.key === "Tab") reveal(event.target.closest("[data-key]"));
  };
  // A plain wheel keeps scrolling the page.
  frame.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const outer = frame.getBoundingClientRect();
    zoom(Math.exp(-event.deltaY / 400), event.clientX - outer.left, event.clientY - outer.top);
  };
  return () => frame.observer.disconnect();
}
