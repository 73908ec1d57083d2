// Shows a drawing: its size, pan and zoom, and its downloads. Drawings are made so that scale 1 can be read.
const MARGIN = 5;
const LARGEST_FIT = 1.45;
const LONGEST_PNG_SIDE = 16000;

async function asPng(svg, [width, height]) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(2.5, LONGEST_PNG_SIDE / Math.max(width, height));
  const picture = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  const context = picture.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, picture.width, picture.height);
  context.drawImage(image, 0, 0, picture.width, picture.height);
  return new Promise((resolve) => picture.toBlob(resolve));
}

class CanvasView {
  x = 0;
  y = 0;
  scale = 1;
  moved = false;

  constructor(root) {
    this.root = root;
    this.viewport = root.querySelector(".viewport");
    this.paper = root.querySelector(".paper");
    root.querySelector(".tools").onclick = ({ target: { dataset } }) => {
      if (dataset.export) this.#download(dataset.export);
      else if (dataset.zoom === "full") this.#isFull ? document.exitFullscreen() : root.requestFullscreen();
      else if (dataset.zoom === "fit") this.#fit(0);
      else if (dataset.zoom) this.#zoom(Number(dataset.zoom), this.viewport.clientWidth / 2, this.viewport.clientHeight / 2);
    };
    // A plain wheel keeps scrolling the page.
    this.viewport.onwheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const outer = this.viewport.getBoundingClientRect();
      this.#zoom(Math.exp(-event.deltaY / 400), event.clientX - outer.left, event.clientY - outer.top);
    };
    root.onfullscreenchange = () => this.#fit(1);
  }

  get #isFull() {
    return this.root.matches(":fullscreen");
  }

  get isTooWide() {
    return this.data.size[0] > this.viewport.clientWidth;
  }

  show(data) {
    this.moved &&= data.view === this.data.view;
    if (this.data?.svg !== data.svg) this.paper.innerHTML = data.svg;
    this.data = data;
    this.settle();
  }

  settle() {
    if (this.moved) this.#place();
    else this.#fit(1);
  }

  panBy(x, y) {
    Object.assign(this, { x: this.x + x, y: this.y + y, moved: true });
    this.#place();
  }

  reveal(element) {
    const [inner, outer] = [element, this.viewport].map((one) => one.getBoundingClientRect());
    const x = Math.max(0, outer.left - inner.left) - Math.max(0, inner.right - outer.right);
    const y = Math.max(0, outer.top - inner.top) - Math.max(0, inner.bottom - outer.bottom);
    if (x || y) this.panBy(x, y);
  }

  #place() {
    this.paper.style.transform = `translate(${this.x}px, ${this.y}px) scale(${this.scale})`;
  }

  // The canvas grows taller sooner than crop the drawing, or shrink it below `smallest`.
  #fit(smallest) {
    const [width, height] = this.data.size;
    const wanted = this.#isFull ? innerHeight - 40 : Math.max(this.data.height, this.data.height + innerHeight - 768);
    const across = (this.viewport.clientWidth - 2 * MARGIN) / width;
    this.scale = Math.min(this.#isFull ? 3 : this.data.largest ?? LARGEST_FIT, Math.max(smallest, Math.min(across, (wanted - 2 * MARGIN) / height)));
    const needed = height * this.scale + 2 * MARGIN;
    const room = Math.max(needed, this.data.editable || this.#isFull ? wanted : 0);
    this.viewport.style.height = `${room}px`;
    this.x = Math.max(MARGIN, (this.viewport.clientWidth - width * this.scale) / 2);
    this.y = (room - height * this.scale) / 2;
    this.moved = this.scale < 1;
    this.#place();
  }

  #zoom(factor, x, y) {
    const scale = Math.min(4, Math.max(0.01, this.scale * factor));
    this.x = x - ((x - this.x) * scale) / this.scale;
    this.y = y - ((y - this.y) * scale) / this.scale;
    Object.assign(this, { scale, moved: true });
    this.#place();
  }

  async #download(format) {
    const content = format === "png" ? await asPng(this.data.svg, this.data.size) : new Blob([this.data[format]]);
    const href = URL.createObjectURL(content);
    Object.assign(document.createElement("a"), { href, download: `diagram.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}
