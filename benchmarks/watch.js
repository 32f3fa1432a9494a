// Runs in the page. Notes when each input happens, and when the frame that answers it is painted.

window.watch = { inputs: [], updates: [], first: null };
addEventListener("keydown", (event) => window.watch.inputs.push(event.timeStamp), true);

// Each chart's median, as data and as drawn. A stock chart is rebuilt, so go by its title.
function medians() {
  const found = new Map();
  for (const plot of document.querySelectorAll(".js-plotly-plot")) {
    const index = plot.data?.findIndex(({ name }) => name === "Median");
    const line = plot.querySelectorAll(".scatterlayer .trace")[index]?.querySelector(".js-line");
    const title = plot.layout?.title.text.replace(/<\/?b>/g, ""); // Streamlit adds more at times.
    if (line && !found.has(title)) {
      found.set(title, { data: JSON.stringify(plot.data[index].y), path: line.getAttribute("d") });
    }
  }
  return found;
}

let shown = new Map();
let frame;
function look() {
  frame = null;
  const now = medians();
  const isNew = ([title, { data, path }]) =>
    data !== shown.get(title)?.data && path !== shown.get(title)?.path;
  if (now.size >= Math.max(shown.size, 2) && [...now].every(isNew)) {
    shown = now;
    // A task posted from an animation frame runs once that frame is painted.
    setTimeout(() => {
      window.watch.first ??= Date.now();
      window.watch.updates.push(performance.now());
    });
  }
}

// Asking for every frame would keep the browser painting, and slow what is being measured.
new MutationObserver(() => {
  if (!frame) frame = requestAnimationFrame(look);
}).observe(document, { subtree: true, childList: true, attributeFilter: ["d"] });
