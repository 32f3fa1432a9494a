// The live panel. It draws what Python sends, and reports where the hand is; panel.py says how.

import { createChart, loadPlotly } from "./chart.js";
import { element, sync } from "./dom.js";
import { Previews } from "./previews.js";
import { createSlider } from "./slider.js";
import { createExplanation, createLine, createTile } from "./words.js";

const PACE_MS = 30; // More previews than this would take time from painting, and from other people.
const PAINT_MS = 40; // A frame is still being turned into pixels for a while after its scripts end.
const REST_MS = 350;
const RETRY_MS = 6000;
const panels = new WeakMap();

/** Previews follow the hand, one request at a time. Letting go commits the values to Python. */
class Panel {
  serial = Date.now();
  values = {}; // What the hand has changed and Python has not yet confirmed.
  held = false;
  askedAt = -PACE_MS;
  previews = new Previews();
  listening = new AbortController();

  constructor(parent) {
    const { signal } = this.listening;
    this.root = element("div", parent, "hcr-live");
    for (const part of ["verdicts", "headlines", "sliders", "charts", "legend", "notices"]) {
      this[part] = element("div", this.root, `hcr-${part}`);
    }
    this.explain = createExplanation(this.root, signal);
    // Whatever the user does next must find the change already made.
    const options = { signal, capture: true };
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
    this.previews.close();
    for (const timer of [this.retry, this.rest]) clearTimeout(timer);
    sync(this.charts, []);
    this.root.remove();
  }

  approach() {
    this.previews.expect(this.confirmed);
  }

  hold() {
    this.approach();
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
    this.preview();
    this.root.dataset.state = "busy";
    clearTimeout(this.rest);
  }

  async preview() {
    if (this.previewing) return;
    this.previewing = true;
    const early = this.askedAt + PACE_MS - performance.now();
    if (early > 0) await new Promise((resolve) => setTimeout(resolve, early));
    this.askedAt = performance.now();
    const { values } = this;
    const reply = this.uncommitted && (await this.previews.at(this.confirmed, values));
    this.previewing = false;
    if (this.listening.signal.aborted) return;
    if (!this.busy) return this.receive(this.confirmed);
    // The server works on the next while this one is drawn.
    if (values !== this.values && this.uncommitted) this.preview();
    if (reply && Object.keys(this.values).length) this.draw(reply);
    // A key or a typed value is committed after the paint, which Streamlit's work would delay.
    const commit = () => this.held || this.previewing || this.release();
    requestAnimationFrame(() => setTimeout(commit, PAINT_MS));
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
      if (this.stirred && confirmed.reports_rest) this.setState("rest", this.serial);
      this.stirred = false;
    }, REST_MS);
    this.draw(confirmed.content);
  }

  async draw(content = this.content) {
    this.content = content;
    // For the styles. A :has() rule would be matched again at every step of a drag.
    for (const part of ["sliders", "charts", "verdicts"]) {
      this.root.dataset[part] = content[part].map(({ name }) => name).join(" ");
    }
    sync(this.sliders, content.sliders, createSlider, this);
    sync(this.headlines, content.headlines, createTile, this);
    for (const part of ["verdicts", "legend", "notices"]) {
      sync(this[part], content[part], createLine);
    }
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
