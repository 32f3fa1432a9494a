// The live panel's browser side. It draws what Python sends, and reports where the hand is.

const REST_MS = 350;
const RETRY_MS = 6000;
const panels = new WeakMap();

function element(tag, parent, className = "", properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }, properties));
}

function loadPlotly(src) {
  // Streamlit's own charts claim window.Plotly too, so the panel keeps its copy.
  window.hcrlabPlotly ??= new Promise((resolve, reject) => {
    element("script", document.head, "", { src, onload: () => resolve(window.Plotly), onerror: reject });
  });
  return window.hcrlabPlotly;
}

/** Keep one child of `parent` for each item, reusing nodes so that focus and zoom survive. */
function sync(parent, items, keyOf, create, update) {
  const keys = items.map(keyOf);
  if (String(keys) !== String([...parent.children].map((node) => node.dataset.name))) {
    parent.replaceChildren();
    items.forEach((item, index) => (create(item).dataset.name = keys[index]));
  }
  items.forEach((item, index) => update(parent.children[index], item));
}

function write(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

class Panel {
  constructor(parent) {
    this.root = element("div", parent, "hcr-live");
    for (const part of ["headlines", "sliders", "charts", "key", "notices"]) {
      this[part] = element("div", this.root, `hcr-${part}`);
    }
    this.notices.role = "status";
    this.scope = element("span", this.key);
    for (const [mark, text] of [
      ["median", "Median"], ["half", "Half of futures"], ["most", "9 in 10 futures"],
      ["single", "Single futures"], ["past", "Past years"], ["time", "Where estimates fall"],
      ["pinned", "Pinned rule"],
    ]) element("span", this.key, `hcr-mark hcr-mark-${mark}`, { textContent: text });
    this.serial = Date.now();
    this.values = {};
    this.held = false;
    this.listening = new AbortController();
    for (const type of ["pointerup", "pointercancel", "touchend"]) {
      addEventListener(type, () => this.release(), { signal: this.listening.signal });
    }
    this.resizes = new ResizeObserver(() => this.redraw());
  }

  close() {
    this.listening.abort();
    this.resizes.disconnect();
    [this.retry, this.rest, this.drawing].forEach(clearTimeout);
    this.root.querySelectorAll(".js-plotly-plot").forEach((plot) => this.plotly.purge(plot));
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
    this.move({});
  }

  move(values) {
    Object.assign(this.values, values);
    this.unsent = Object.keys(this.values).length > 0;
    if (!this.waiting) this.send();
    if (!this.unsent && !this.waiting && !this.held) this.receive(this.data);
  }

  send() {
    if (!this.unsent) return;
    clearTimeout(this.rest);
    const { gesture, held, values } = this;
    this.setState("move", { serial: ++this.serial, gesture, held, values: { ...values } });
    this.unsent = false;
    this.waiting = this.stirred = true;
    this.root.dataset.state = "busy";
    // A reply can be lost with the connection.
    clearTimeout(this.retry);
    this.retry = setTimeout(() => {
      this.unsent = true;
      this.send();
    }, RETRY_MS);
  }

  receive(data) {
    this.data = data;
    if (this.waiting && data.serial === this.serial) {
      clearTimeout(this.retry);
      this.waiting = false;
      this.send();
    }
    if (!this.held && !this.waiting) {
      this.values = {};
      clearTimeout(this.rest);
      if (this.stirred) {
        this.rest = setTimeout(() => {
          this.stirred = false;
          this.setState("rest", this.serial);
        }, REST_MS);
      }
    }
    this.redraw();
  }

  // Waiting a tick lets the next request leave first, so Python computes while the page draws.
  redraw() {
    clearTimeout(this.drawing);
    this.drawing = setTimeout(() => this.draw(), this.waiting ? 4 : 0);
  }

  async draw() {
    if (!this.plotly) {
      this.drawControls();
      this.plotly = await loadPlotly(this.data.plotly);
    }
    this.drawControls();
    this.drawCharts();
    this.root.dataset.state = this.held || this.waiting ? "busy" : "rest";
  }

  drawControls() {
    const { data } = this;
    this.root.dataset.parts = [...Object.keys(data.charts), data.pinned ? "pinned" : ""].join(" ");
    sync(this.sliders, data.sliders, (s) => s.name, () => this.createSlider(), (row, s) => this.updateSlider(row, s));
    sync(this.headlines, data.headlines, (h) => h.name, () => {
      const tile = element("div", this.headlines, "hcr-tile");
      for (const part of ["label", "value", "change", "caption"]) element("span", tile, `hcr-${part}`);
      return tile;
    }, (tile, h) => {
      [h.label, h.value, h.change, h.caption].forEach((text, index) => write(tile.children[index], text));
      tile.title = h.help;
      tile.dataset.trend = h.trend;
    });
    sync(this.notices, data.notices, (_, index) => index, () => element("p", this.notices), write);
    write(this.scope, data.scope);
  }

  createSlider() {
    const row = element("div", this.sliders, "hcr-slider");
    const id = `hcr-${Math.random().toString(36).slice(2)}`;
    row.label = element("label", row, "", { htmlFor: id });
    row.range = element("input", row, "", { type: "range", id });
    row.box = element("input", row, "", { type: "number", step: "any" });
    row.unit = element("span", row, "hcr-unit");
    row.hint = element("span", row, "hcr-hint", { id: `${id}-hint` });
    row.range.setAttribute("aria-describedby", row.hint.id);
    row.range.onpointerdown = () => this.hold();
    row.range.oninput = () => {
      const { name, max, open_ended } = row.spec;
      const value = open_ended && row.range.valueAsNumber > max ? null : row.range.valueAsNumber;
      this.showValue(row, value);
      this.move({ [name]: value });
    };
    row.box.oninput = () => (row.typing = true);
    row.box.onblur = () => (row.typing = false);
    row.box.onchange = () => {
      row.typing = false;
      const { value, validity } = row.box;
      const cleared = value === "" && !validity.badInput && row.spec.open_ended;
      this.move({ [row.spec.name]: cleared ? null : value === "" ? "" : Number(value) });
    };
    return row;
  }

  updateSlider(row, spec) {
    if (!this.held || !row.spec) {
      row.spec = spec;
      const max = spec.max + (spec.open_ended ? spec.step : 0);
      Object.assign(row.range, { min: spec.min, max, step: spec.step });
    }
    row.range.disabled = row.box.disabled = spec.disabled;
    row.box.ariaLabel = `Exact value of ${spec.name}`;
    row.box.placeholder = spec.open_ended ? "none" : "";
    row.label.title = spec.help;
    row.hint.title = spec.hint;
    row.classList.toggle("hcr-idle", spec.idle);
    write(row.label, spec.label);
    write(row.unit, spec.unit);
    write(row.hint, spec.hint);
    if (!(spec.name in this.values)) this.showValue(row, spec.value);
  }

  showValue(row, value) {
    const { range, spec } = row;
    range.value = value ?? range.max;
    range.ariaValueText = value === null ? "no limit" : `${value.toLocaleString("en", { maximumFractionDigits: 6 })} ${spec.unit}`;
    range.style.setProperty("--filled", `${(100 * (range.value - range.min)) / (range.max - range.min)}%`);
    if (!row.typing) row.box.value = value ?? "";
  }

  drawCharts() {
    const { color, fontFamily } = getComputedStyle(this.root);
    const paper = getComputedStyle(this.root).getPropertyValue("--st-background-color");
    const { config } = this.data;
    sync(this.charts, Object.entries(this.data.charts), ([name]) => name, () => {
      const frame = element("div", this.charts, "hcr-chart", { role: "figure" });
      frame.plot = element("div", frame);
      frame.handles = element("div", frame);
      this.resizes.observe(frame);
      return frame;
    }, (frame, [name, { data, layout }]) => {
      const { top, bottom, width, height } = frame.getBoundingClientRect();
      const drawn = JSON.stringify([data, layout, width, height, color, this.held]);
      const hidden = top > innerHeight - 40 || bottom < 40;
      if (!width || frame.drawn === drawn || (hidden && (this.held || this.waiting))) return;
      // Axes hold still under the hand, and a zoom lasts until the chart shows something else.
      if (!this.held || !frame.axes) frame.axes = structuredClone([layout.xaxis, layout.yaxis]);
      const [xaxis, yaxis] = structuredClone(frame.axes);
      const paint = () => this.plotly.react(frame.plot, data, {
        ...layout, width, height, xaxis: { ...xaxis, automargin: false }, yaxis: { ...yaxis, automargin: false },
        font: { color, family: fontFamily },
        hoverlabel: { bgcolor: paper, font: { color } },
        modebar: { bgcolor: "rgba(0,0,0,0)", color, activecolor: color },
        dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
        uirevision: `${xaxis.range} ${this.data.stock}`,
      }, name === "rule" ? { ...config, displayModeBar: false } : config);
      frame.drawn = drawn;
      frame.ariaLabel = layout.title.text.replace(/<\/?b>/g, "");
      if (hidden) setTimeout(() => frame.drawn === drawn && frame.isConnected && paint(), 60);
      else paint();
      if (name === "rule") this.drawCorners(frame, layout.margin, width, height);
    });
  }

  drawCorners(frame, { l, r, t, b }, width, height) {
    const [[x0, x1], [y0, y1]] = frame.axes.map((axis) => axis.range);
    const [perX, perY] = [(width - l - r) / (x1 - x0), (height - t - b) / (y1 - y0)];
    const nudge = (name, value) => {
      const row = [...this.sliders.children].find(({ spec }) => spec.name === name);
      row.range.value = value; // The slider rounds it to a step, and keeps it in range.
      this.showValue(row, row.range.valueAsNumber);
      return { [name]: row.range.valueAsNumber };
    };
    const place = (handle, x, y) => {
      handle.style.left = `${l + (Math.min(Math.max(x, 0), x1) - x0) * perX}px`;
      handle.style.top = `${height - b - (Math.min(Math.max(y, 0), y1) - y0) * perY}px`;
    };
    sync(frame.handles, this.data.corners, (c) => c.x_name, () => element("div", frame.handles, "hcr-corner"), (handle, corner) => {
      const { x_name, x_free, y_name, y_scale } = corner;
      handle.title = `Drag to set ${[x_free && x_name, y_name].filter(Boolean).join(" and ")}`;
      if (!(this.held && handle.grip && y_name)) place(handle, corner.x, corner.y);
      handle.onpointerdown = (event) => {
        event.preventDefault();
        handle.setPointerCapture(event.pointerId);
        handle.grip = [corner.x - event.clientX / perX, corner.y + event.clientY / perY];
        this.hold();
      };
      handle.onlostpointercapture = () => (handle.grip = null);
      handle.onpointermove = (event) => {
        if (!handle.grip || !this.held) return;
        const x = x_free ? handle.grip[0] + event.clientX / perX : corner.x;
        const y = y_name ? handle.grip[1] - event.clientY / perY : corner.y;
        place(handle, x, y);
        this.move({ ...(x_free && nudge(x_name, x)), ...(y_name && y_scale && nudge(y_name, y / y_scale)) });
      };
    });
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
