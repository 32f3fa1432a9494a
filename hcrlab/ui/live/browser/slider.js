// A slider and its box. What is typed goes to Python as text, which reads every number one way.

import { element, write } from "./dom.js";

export function createSlider(parent, panel) {
  const row = element("div", parent, "hcr-slider");
  const id = `hcr-${Math.random().toString(36).slice(2)}`;
  const label = element("label", row, "", { htmlFor: id });
  const range = element("input", row, "", { type: "range", id });
  const box = element("input", row, "", { type: "text", autocomplete: "off" });
  const unit = element("span", row, "hcr-unit");
  const hint = element("span", row, "hcr-hint", { id: `${id}-hint` });
  range.setAttribute("aria-describedby", hint.id);
  let spec;
  let shown;
  let typing = false;

  function show(value) {
    const { decimal, no_limit } = panel.content.words;
    const text = String(value ?? "").replace(".", decimal);
    range.value = value ?? range.max;
    range.ariaValueText = value === null ? no_limit : `${text} ${spec.unit}`;
    range.style.setProperty("--filled", (range.value - range.min) / (range.max - range.min));
    if (!typing) box.value = text;
  }

  function describe() {
    const { min, max, step, open_ended, disabled } = spec;
    Object.assign(range, { min, max: max + (open_ended ? step : 0), step, disabled });
    Object.assign(box, { placeholder: open_ended ? "∞" : "", disabled, ariaLabel: spec.box });
    box.inputMode = min < 0 ? "text" : "decimal"; // A phone's number pad has no minus.
    label.title = range.ariaDescription = spec.help;
    write(label, spec.label);
    write(unit, spec.unit);
  }

  /** Go to the step nearest the wanted value, and give the change to send. */
  row.slideTo = (wanted) => {
    range.value = wanted;
    const value = spec.open_ended && range.valueAsNumber > spec.max ? null : range.valueAsNumber;
    show(value);
    shown = null;
    return { [spec.name]: value };
  };
  label.onclick = (event) => {
    event.preventDefault();
    panel.explain(label, [hint.textContent, spec.help]);
  };
  range.onfocus = range.onkeydown = () => panel.approach();
  range.onpointerdown = () => panel.hold();
  range.oninput = () => panel.move(row.slideTo(range.value));
  box.oninput = box.onblur = (event) => {
    typing = event.type === "input";
  };
  box.onchange = () => {
    typing = false;
    shown = null;
    panel.move({ [spec.name]: box.value });
  };
  row.update = (latest) => {
    // The range holds still under the hand.
    if (spec !== latest && !(spec && panel.held)) {
      spec = latest;
      describe();
    }
    hint.title = latest.hint;
    row.classList.toggle("hcr-idle", latest.idle);
    write(hint, latest.hint);
    if (shown !== latest && !(spec.name in panel.values)) {
      shown = latest;
      show(latest.value);
    }
  };
  return row;
}
