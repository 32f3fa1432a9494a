// Fitting a figure from Python to its frame, the theme and the pointer.

const SHORT_PX = 165;
const LETTER_EMS = 0.5;
const FEWEST_TICKS = 3; // With fewer, Plotly may label only the zero.

export function surroundings(frame) {
  const { width, height } = frame.getBoundingClientRect();
  const style = getComputedStyle(frame);
  return {
    ...{ width, height, color: style.color, family: style.fontFamily },
    paper: style.getPropertyValue("--st-background-color"),
    finger: matchMedia("(pointer: coarse)").matches,
  };
}

export function withoutTags(text) {
  return text.replace(/<\/?b>/g, "");
}

/** In a short frame the unit joins the title, and the margins give way to the lines. */
function shortened({ title, yaxis, margin, ...rest }) {
  return {
    ...rest,
    title: { ...title, text: `${title.text}  ${yaxis.title.text}`, pad: { t: 4 } },
    yaxis: { ...yaxis, title: { text: "" }, nticks: 4 },
    margin: { ...margin, l: margin.l - 26, t: margin.t - 7, b: 17 },
  };
}

/** Plotly counts ticks without regard to how long their labels are. */
function spaced({ xaxis, margin }, width, size) {
  if (!xaxis.nticks || !xaxis.range) return xaxis;
  const letters = Math.round(xaxis.range[1]).toLocaleString("en").length + 1;
  const room = Math.floor((width - margin.l - margin.r) / (LETTER_EMS * size * letters));
  if (room >= FEWEST_TICKS) return { ...xaxis, nticks: Math.min(xaxis.nticks, room) };
  const brief = xaxis.range[1] >= 10_000 ? { tickformat: "~s" } : {}; // 2M for 2,000,000.
  return { ...xaxis, ...brief, nticks: FEWEST_TICKS };
}

export function fitted(name, { data, layout }, config, around) {
  const { width, height, color, family, paper, finger } = around;
  const short = height < SHORT_PX && !layout.xaxis.title.text;
  const { title, ...rest } = short ? shortened(layout) : layout;
  const font = { color, family, size: short ? 11 : 12 };
  const room = width / (LETTER_EMS * withoutTags(title.text).length);
  return {
    data: data.map((trace, index) => ({ ...trace, uid: `${name}${index}` })),
    layout: {
      ...rest,
      xaxis: spaced(rest, width, font.size),
      ...{ width, height, font, paper_bgcolor: paper }, // A downloaded picture needs the paper.
      title: { ...title, font: { size: Math.min(short ? 12 : title.font.size, Math.floor(room)) } },
      hoverlabel: { bgcolor: paper, font },
      dragmode: finger ? false : "zoom", // Fingers scroll.
    },
    config: finger ? { ...config, displayModeBar: false } : config,
  };
}

/** Where values lie in the frame, in pixels. */
export function scaleOf({ xaxis, yaxis, width, height, margin: { l, r, t, b } }) {
  const [[left, right], [bottom, top]] = [xaxis.range, yaxis.range];
  const [perX, perY] = [(width - l - r) / (right - left), (height - t - b) / (top - bottom)];
  const across = (x) => l + (x - left) * perX;
  const down = (y) => t + (top - y) * perY;
  return { across, down, perX, perY, left, right, top };
}
