// The live panel's browser side. It draws what Python sends, and reports where the hand is.

const REST_MS = 350;
const RETRY_MS = 6000;
const panels = new WeakMap();

function element(tag, parent, className = "", properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }, properties));
}

function write(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

function loadPlotly(src) {
  // Streamlit's own charts claim window.Plotly too, so the panel keeps its copy.
  window.hcrlabPlotly ??= new Promise((resolve, onerror) => {
    element("script", document.head, "", { src, onload: () => resolve(window.Plotly), onerror });
  });
  return window.hcrlabPlotly;
}

/** Keep one child for each named item, reusing nodes so that focus and zoom survive. */
function sync(parent, items, create, context) {
  const names = [...parent.children].map((node) => node.dataset.name);
  if (String(names) !== String(items.map(({ name }) => name))) {
    for (const node of parent.children) node.dispose?.();
    parent.replaceChildren();
    for (const { name } of items) create(parent, context).dataset.name = name;
  }
  for (const [index, item] of items.entries()) parent.children[index].update(item);
}

function createTile(parent) {
  const tile = element("div", parent, "hcr-tile");
  const parts = ["label", "value", "change", "caption"];
  const spans = parts.map((part) => element("span", tile, `hcr-${part}`));
  tile.update = (headline) => {
    for (const [index, part] of parts.entries()) write(spans[index], headline[part]);
    tile.title = headline.help;
    tile.dataset.trend = headline.trend;
  };
  return tile;
}

/** A notice, or an entry of the key. */
function createLine(parent) {
  const line = element("p", parent);
  line.update = ({ text }) => write(line, text);
  return line;
}

function createSlider(parent, panel) {
  const row = element("div", parent, "hcr-slider");
  const id = `hcr-${Math.random().toString(36).slice(2)}`;
  const label = element("label", row, "", { htmlFor: id });
  const range = element("input", row, "", { type: "range", id });
  const box = element("input", row, "", { type: "number", step: "any" });
  const unit = element("span", row, "hcr-unit");
  const hint = element("span", row, "hcr-hint", { id: `${id}-hint` });
  range.setAttribute("aria-describedby", hint.id);
  let spec;
  let typing = false;

  function show(value) {
    range.value = value ?? range.max;
    range.ariaValueText = value === null ? "no limit" : `${value} ${spec.unit}`;
    range.style.setProperty("--filled", (range.value - range.min) / (range.max - range.min));
    if (!typing) box.value = value ?? "";
  }

  /** Go to the step nearest the wanted value, and give the change to send. */
  row.slideTo = (wanted) => {
    range.value = wanted;
    const value = spec.open_ended && range.valueAsNumber > spec.max ? null : range.valueAsNumber;
    show(value);
    return { [spec.name]: value };
  };
  range.onpointerdown = () => panel.hold();
  range.oninput = () => panel.move(row.slideTo(range.value));
  box.oninput = box.onblur = (event) => {
    typing = event.type === "input";
  };
  box.onchange = () => {
    typing = false;
    const cleared = spec.open_ended && !box.validity.badInput ? null : "";
    panel.move({ [spec.name]: box.value === "" ? cleared : box.valueAsNumber });
  };
  row.update = (latest) => {
    if (!panel.held || !spec) spec = latest; // The range holds still under the hand.
    const { min, max, step, open_ended, name, help, disabled } = spec;
    Object.assign(range, { min, max: max + (open_ended ? step : 0), step, disabled });
    Object.assign(box, { placeholder: open_ended ? "none" : "", disabled });
    box.ariaLabel = `Exact value of ${name}`;
    label.title = help;
    hint.title = latest.hint;
    row.classList.toggle("hcr-idle", latest.idle);
    write(label, spec.label);
    write(unit, spec.unit);
    write(hint, latest.hint);
    if (!(name in panel.values)) show(latest.value);
  };
  return row;
}

function createCorner(parent, { panel, frame }) {
  const handle = element("div", parent, "hcr-corner");
  const slide = (name, value) => panel.sliders.querySelector(`[data-name=${name}]`).slideTo(value);
  let corner;
  let grip;

  function place(x, y) {
    const { left, bottom, perX, perY, right, top } = frame.scale;
    handle.style.left = `${left + Math.min(Math.max(x, 0), right) * perX}px`;
    handle.style.top = `${bottom - Math.min(Math.max(y, 0), top) * perY}px`;
  }

  handle.onpointerdown = (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
    grip = { ...corner, pageX: event.pageX, pageY: event.pageY };
    panel.hold();
  };
  handle.onpointermove = (event) => {
    if (!grip) return;
    const { x_name, y_name, y_scale } = grip;
    const x = x_name ? grip.x + (event.pageX - grip.pageX) / frame.scale.perX : corner.x;
    const y = y_name ? grip.y - (event.pageY - grip.pageY) / frame.scale.perY : corner.y;
    place(x, y);
    panel.move({ ...(x_name && slide(x_name, x)), ...(y_name && slide(y_name, y / y_scale)) });
  };
  handle.onlostpointercapture = () => {
    grip = null;
  };
  handle.update = (latest) => {
    corner = latest;
    handle.title = `Drag to set ${[corner.x_name, corner.y_name].filter(Boolean).join(" and ")}`;
    if (!grip) place(corner.x, corner.y);
  };
  return handle;
}

function createChart(parent, panel) {
  const frame = element("div", parent, "hcr-chart", { role: "figure" });
  const [plot, handles] = [element("div", frame), element("div", frame)];
  const resizes = new ResizeObserver(() => panel.redraw());
  resizes.observe(frame);
  let axes;
  let drawn;
  let later;

  frame.dispose = () => {
    clearTimeout(later);
    resizes.disconnect();
    panel.plotly.purge(plot);
  };
  frame.update = ({ figure: { data, layout }, corners, config }) => {
    const { top, bottom, width, height } = frame.getBoundingClientRect();
    if (!width) return;
    if (!panel.held || !axes) axes = { xaxis: layout.xaxis, yaxis: layout.yaxis };
    const style = getComputedStyle(frame);
    const font = { color: style.color, family: style.fontFamily };
    const themed = {
      ...layout,
      ...axes,
      ...{ width, height, font },
      hoverlabel: { bgcolor: style.getPropertyValue("--st-background-color"), font },
      modebar: { bgcolor: "rgba(0,0,0,0)", color: font.color, activecolor: font.color },
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // Fingers scroll.
    };
    const wanted = JSON.stringify({ data, layout: themed, config });
    const paint = () => {
      if (wanted !== drawn) panel.plotly.react(plot, JSON.parse(wanted));
      drawn = wanted;
    };
    // A chart that is out of sight waits until the others have stopped changing.
    clearTimeout(later);
    if (top > innerHeight - 40 || bottom < 40) later = setTimeout(paint, REST_MS);
    else paint();
    frame.ariaLabel = layout.title.text.replace(/<\/?b>/g, "");

    const { l, r, t, b } = layout.margin;
    const [[x0, x1], [y0, y1]] = [axes.xaxis.range, axes.yaxis.range];
    const [perX, perY] = [(width - l - r) / (x1 - x0), (height - t - b) / (y1 - y0)];
    frame.scale = { perX, perY, left: l, bottom: height - b + y0 * perY, right: x1, top: y1 };
    sync(handles, corners, createCorner, { panel, frame });
  };
  return frame;
}

class Panel {
  serial = Date.now();
  values = {};
  held = false;
  listening = new AbortController();

  constructor(parent) {
    this.root = element("div", parent, "hcr-live");
    for (const part of ["headlines", "sliders", "charts", "key", "notices"]) {
      this[part] = element("div", this.root, `hcr-${part}`);
    }
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, () => this.release(), { signal: this.listening.signal });
    }
  }

  close() {
    this.listening.abort();
    for (const timer of [this.retry, this.rest, this.drawing]) clearTimeout(timer);
    sync(this.charts, []);
    this.root.remove();
  }

  hold() {
    clearTimeout(this.rest);
    this.gesture = this.serial + 1;
    this.held = true;
  }

  release() {
    if (!this.held) return;
    this.held = false;
    if (Object.keys(this.values).length) this.move({});
    else this.receive(this.data);
  }

  move(values) {
    Object.assign(this.values, values);
    this.unsent = true;
    if (!this.waiting) this.send();
  }

  send() {
    const { gesture, held, values } = this;
    this.setState("move", { serial: ++this.serial, gesture, held, values: { ...values } });
    this.unsent = false;
    this.waiting = this.stirred = true;
    this.root.dataset.state = "busy";
    clearTimeout(this.rest);
    clearTimeout(this.retry);
    this.retry = setTimeout(() => this.send(), RETRY_MS); // A reply can be lost on the way.
  }

  receive(data) {
    this.data = data;
    if (this.waiting && data.serial === this.serial) {
      clearTimeout(this.retry);
      this.waiting = false;
      if (this.unsent) this.send();
    }
    if (!this.held && !this.waiting) {
      this.values = {};
      clearTimeout(this.rest);
      this.rest = setTimeout(() => {
        if (this.stirred) this.setState("rest", this.serial);
        this.stirred = false;
      }, REST_MS);
    }
    this.redraw();
  }

  // Waiting a moment lets the next request leave first, so Python computes while the page draws.
  redraw() {
    clearTimeout(this.drawing);
    this.drawing = setTimeout(() => this.draw(), this.waiting ? 4 : 0);
  }

  async draw() {
    const { sliders, headlines, key, notices, charts, plotly } = this.data;
    sync(this.sliders, sliders, createSlider, this);
    sync(this.headlines, headlines, createTile);
    sync(this.key, key, createLine);
    sync(this.notices, notices, createLine);
    if (!this.plotly) {
      this.plotly = await loadPlotly(plotly);
      if (!this.listening.signal.aborted) this.redraw();
      return;
    }
    sync(this.charts, charts, createChart, this);
    this.root.dataset.state = this.held || this.waiting ? "busy" : "rest";
  }
}

export default function render({ data, parentElement, setStateValue }) {
  if (!panels.has(parentElement)) panels.set(parentElement, new Panel(parentElement));
  const panel = panels.get(parentElement);
  panel.setState = setStateValue;
  panel.receive(JSON.parse(new TextDecoder().decode(data)));
  return () => {
    panel.close();
    panels.delete(parentElement);
  };
}
