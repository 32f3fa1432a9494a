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
  // The front page asks for it early. Streamlit's own charts bring a copy, which is as good.
  window.hcrlabPlotly ??= new Promise((resolve, onerror) => {
    const early = document.getElementById("hcrlab-plotly");
    const script = early ?? element("script", document.head, "", { src });
    Object.assign(script, { onload: () => resolve(window.Plotly), onerror });
    if (early && window.Plotly) resolve(window.Plotly);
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

/** A notice, or an entry of the legend. */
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
  box.onbeforeinput = (event) => {
    // The box would drop a decimal comma, and read 0,3 as 3. In tonnes it marks thousands.
    if (spec.step >= 1 || !event.data?.includes(",")) return;
    event.preventDefault();
    document.execCommand("insertText", false, event.data.replaceAll(",", "."));
  };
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
    unit.title = spec.unit;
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

/** Everything about a figure except where its lines and words lie. */
function outline({ data, ...rest }) {
  const movable = ({ mode }) => mode === "lines" || mode === "text";
  const stripped = ({ x, y, text, customdata, ...look }) => ({ ...look, words: text?.length });
  return JSON.stringify([rest, data.map((trace) => (movable(trace) ? stripped(trace) : trace))]);
}

/** Move the lines that Plotly drew to new values. Plotly.react takes many times as long. */
function reshape(plot, data) {
  const { xaxis, yaxis, width, height, margin } = plot.layout;
  const scale = (value, from, to, size) =>
    Math.min(Math.max(((value - from) / (to - from)) * size, -1e5), 1e5).toFixed(2);
  const across = (x) => scale(x, xaxis.range[0], xaxis.range[1], width - margin.l - margin.r);
  const down = (y) => scale(y, yaxis.range[1], yaxis.range[0], height - margin.t - margin.b);
  for (const { uid, mode, x, y, text } of data) {
    const trace = plot.querySelector(`.scatterlayer .trace${uid}`);
    if (trace && mode === "text") {
      for (const [index, word] of trace.querySelectorAll("text").entries()) {
        word.setAttribute("x", across(x[index]));
        write(word, text[index]);
      }
    } else if (trace && mode === "lines") {
      const step = (at, i) => `${i && x[i - 1] !== null ? "L" : "M"}${across(at)},${down(y[i])}`;
      const path = x.map((at, index) => (at === null ? "" : step(at, index))).join("");
      trace.querySelector(".js-fill")?.setAttribute("d", `${path}Z`);
      for (const [index, line] of trace.querySelectorAll(".js-line").entries()) {
        line.setAttribute("d", index ? "" : path);
      }
    }
  }
  plot.data = data;
}

function createChart(parent, panel) {
  const frame = element("div", parent, "hcr-chart", { role: "figure" });
  const [plot, handles] = [element("div", frame), element("div", frame)];
  const resizes = new ResizeObserver(() =>
    requestAnimationFrame(() => frame.isConnected && panel.draw()),
  );
  resizes.observe(frame);
  let axes;
  let drawn = {};
  let later;

  frame.dispose = () => {
    clearTimeout(later);
    resizes.disconnect();
    panel.plotly.purge(plot);
  };
  frame.update = ({ figure: { data, layout }, corners, config }) => {
    const { width, height } = frame.getBoundingClientRect();
    if (!width) return;
    if (!panel.held || !axes) axes = { xaxis: layout.xaxis, yaxis: layout.yaxis };
    const style = getComputedStyle(frame);
    const font = { color: style.color, family: style.fontFamily };
    const paper = style.getPropertyValue("--st-background-color");
    const themed = {
      ...layout,
      ...axes,
      ...{ width, height, font, paper_bgcolor: paper }, // A downloaded picture needs the paper.
      hoverlabel: { bgcolor: paper, font },
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // Fingers scroll.
    };
    const traces = data.map((trace, index) => ({ ...trace, uid: `${frame.dataset.name}${index}` }));
    const figure = { data: traces, layout: themed, config };
    const [wanted, shape] = [JSON.stringify(figure), outline(figure)];
    const paint = () => {
      if (wanted !== drawn.whole) panel.plotly.react(plot, JSON.parse(wanted));
      drawn = { shape, lines: wanted, whole: wanted };
    };
    clearTimeout(later);
    if (shape !== drawn.shape) paint();
    else if (wanted !== drawn.lines) {
      reshape(plot, JSON.parse(wanted).data);
      drawn = { shape, lines: wanted };
    }
    // Once the hand is still, Plotly catches up, for the sake of its hover labels and zoom.
    later = setTimeout(() => panel.busy || paint(), 2 * REST_MS);
    frame.ariaLabel = layout.title.text.replace(/<\/?b>/g, "");

    const { l, r, t, b } = layout.margin;
    const [[x0, x1], [y0, y1]] = [axes.xaxis.range, axes.yaxis.range];
    const [perX, perY] = [(width - l - r) / (x1 - x0), (height - t - b) / (y1 - y0)];
    frame.scale = { perX, perY, left: l, bottom: height - b + y0 * perY, right: x1, top: y1 };
    sync(handles, corners, createCorner, { panel, frame });
  };
  return frame;
}

/** Previews follow the hand, one request at a time. Letting go commits the values to Python. */
class Panel {
  serial = Date.now();
  values = {}; // What the hand has changed and Python has not yet confirmed.
  held = false;
  listening = new AbortController();

  constructor(parent) {
    this.root = element("div", parent, "hcr-live");
    for (const part of ["headlines", "sliders", "charts", "legend", "notices"]) {
      this[part] = element("div", this.root, `hcr-${part}`);
    }
    // Whatever the user does next must find the change already made.
    const options = { signal: this.listening.signal, capture: true };
    for (const type of ["pointerup", "pointerdown", "focusout"]) {
      addEventListener(type, () => (type === "focusout" && this.held) || this.release(), options);
    }
    addEventListener("pointercancel", () => this.held && this.abandon(), options);
  }

  get busy() {
    return this.held || this.previewing || Object.keys(this.values).length > 0;
  }

  close() {
    this.listening.abort();
    for (const timer of [this.retry, this.rest]) clearTimeout(timer);
    sync(this.charts, []);
    this.root.remove();
  }

  hold() {
    clearTimeout(this.rest);
    this.held = true;
    this.beforeHold = this.values;
  }

  /** The finger was scrolling, and only happened to land on a slider. */
  abandon() {
    this.values = this.beforeHold;
    this.uncommitted = false;
    this.release();
  }

  release() {
    const wasHeld = this.held;
    this.held = false;
    if (this.uncommitted) this.commit();
    else if (wasHeld) this.receive(this.confirmed);
  }

  move(values) {
    this.values = { ...this.values, ...values };
    this.uncommitted = this.stirred = true;
    this.root.dataset.state = "busy";
    clearTimeout(this.rest);
    this.preview();
  }

  async preview() {
    if (this.previewing) return;
    const { values } = this;
    const url = `${this.confirmed.preview}&values=${encodeURIComponent(JSON.stringify(values))}`;
    this.previewing = true;
    // Without an answer nothing moves yet, and the commit still brings the final picture.
    const reply = await fetch(url, { signal: AbortSignal.timeout(5 * RETRY_MS) })
      .then((response) => response.json())
      .catch(() => null);
    this.previewing = false;
    if (this.listening.signal.aborted) return;
    if (!this.busy) return this.receive(this.confirmed);
    if (values !== this.values && this.uncommitted) this.preview();
    if (reply && Object.keys(this.values).length) this.draw(reply);
    // A key or a typed value is committed after the paint, which Streamlit's work would delay.
    requestAnimationFrame(() => setTimeout(() => this.held || this.previewing || this.release()));
  }

  commit() {
    this.uncommitted = false;
    this.setState("move", { serial: ++this.serial, values: this.values });
    clearTimeout(this.retry);
    // A reply can be lost with the connection.
    this.retry = setTimeout(() => this.uncommitted || this.commit(), RETRY_MS);
  }

  receive(confirmed) {
    this.confirmed = confirmed;
    if (confirmed.serial === this.serial && !this.uncommitted) {
      clearTimeout(this.retry);
      this.values = {};
    }
    if (this.busy) return;
    clearTimeout(this.rest);
    this.rest = setTimeout(() => {
      if (this.stirred) this.setState("rest", this.serial);
      this.stirred = false;
    }, REST_MS);
    this.draw(confirmed);
  }

  async draw(content = this.content) {
    this.content = content;
    sync(this.sliders, content.sliders, createSlider, this);
    sync(this.headlines, content.headlines, createTile);
    sync(this.legend, content.legend, createLine);
    sync(this.notices, content.notices, createLine);
    if (!this.plotly) {
      this.plotly = await loadPlotly(this.confirmed.plotly);
      if (!this.listening.signal.aborted) this.draw();
      return;
    }
    sync(this.charts, content.charts, createChart, this);
    this.root.dataset.state = this.busy ? "busy" : "rest";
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
