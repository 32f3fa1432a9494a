// A click straight from a text box would fetch the file as it was before the text was typed.
// Such a click is held back, and made again once the page has taken in the change.

const SETTLE_MS = 600;
const BUTTONS = '[data-testid="stDownloadButton"] button';
let changedAt = -SETTLE_MS;
let waiting;

function isCurrent() {
  const running = document.querySelector('[data-test-script-state="running"]');
  return !running && performance.now() - changedAt > SETTLE_MS;
}

function clickWhenCurrent(label) {
  clearTimeout(waiting);
  if (!isCurrent()) waiting = setTimeout(clickWhenCurrent, 100, label);
  else [...document.querySelectorAll(BUTTONS)].find((each) => each.textContent === label)?.click();
}

function holdBack(event) {
  const button = event.target.closest(BUTTONS);
  if (!button || isCurrent()) return;
  event.stopPropagation();
  clickWhenCurrent(button.textContent);
}

function noteChange() {
  changedAt = performance.now();
}

export default function render() {
  // The browser ignores a listener that it already has.
  addEventListener("change", noteChange, true);
  addEventListener("click", holdBack, true);
}
