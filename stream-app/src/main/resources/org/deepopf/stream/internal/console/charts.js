// Load and cost over time, drawn by uPlot.
import { STATUS, number } from "./words.js";

/** A canvas cannot read the page's variables, so they are resolved through an element. */
function colour(element, name) {
  element.style.color = `var(--${name})`;
  return getComputedStyle(element).color;
}

/** Returns a function that draws one column of the history. A click reports a snapshot's number. */
export function chart(element, column, tone, onChoose) {
  let points = [];
  let pinned = null;
  const paint = (name) => () => colour(element, name);
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const font = `${Math.round(0.85 * rem)}px ${getComputedStyle(element).fontFamily}`;
  const axis = { stroke: paint("muted"), font, grid: { stroke: paint("rule"), width: 1 }, ticks: { show: false } };
  const size = () => ({ width: element.clientWidth, height: element.clientHeight });
  const times = [[86400, "{MM}-{DD}"], [60, "{HH}:{mm}"], [0.001, "{HH}:{mm}:{ss}"]];

  function mark(plot) {
    const { ctx, bbox } = plot;
    const inks = Object.fromEntries(Object.entries(STATUS).map(([name, it]) => [name, colour(element, it.tone)]));
    ctx.save();
    ctx.font = `${0.8 * rem * devicePixelRatio}px sans-serif`;
    ctx.textAlign = "center";
    ctx.textBaseline = "middle";
    for (const point of points) {
      const x = plot.valToPos(point.seconds, "x", true);
      if (point.number === pinned) {
        ctx.fillStyle = colour(element, "text");
        ctx.fillRect(x - 1, bbox.top, 2, bbox.height);
      }
      if (point.status !== "SECURE") {
        ctx.fillStyle = inks[point.status];
        ctx.fillText(STATUS[point.status].symbol, x, plot.valToPos(point.value, "y", true));
      }
    }
    ctx.restore();
  }

  const plot = new uPlot(
    {
      ...size(),
      legend: { show: false },
      padding: [8, 20, 0, 0],
      cursor: { y: false, drag: { x: false }, sync: { key: "history" } },
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1e3), "Etc/UTC"),
      scales: { x: { range: (_, from, to) => (to > from ? [from, to] : [from - 60, from + 60]) } },
      axes: [
        { ...axis, size: 1.9 * rem, space: 6 * rem, values: times },
        { ...axis, size: 4.6 * rem, space: 1.8 * rem, values: (_, ticks) => ticks.map((it) => number(it, ticks[1] - ticks[0] < 1 ? 2 : 0)) },
      ],
      series: [{}, { stroke: paint(tone), fill: () => colour(element, tone).replace("rgb(", "rgba(").replace(")", ", 0.12)"), width: 2 }],
      hooks: { draw: [mark] },
    },
    [[], []],
    element,
  );
  new ResizeObserver(() => plot.setSize(size())).observe(element);
  plot.over.addEventListener("click", (event) => {
    const point = points[plot.posToIdx(event.clientX - plot.over.getBoundingClientRect().left)];
    if (point) onChoose(point.number);
  });

  return (history, chosen) => {
    pinned = chosen;
    // Snapshots may arrive late, or hold a time that no calendar can show.
    points = (history?.time ?? [])
      .map((time, i) => ({ seconds: time / 1e3, value: history[column][i], status: history.status[i], number: history.firstNumber + i }))
      .filter((it) => Math.abs(it.seconds) < 1e10)
      .sort((a, b) => a.seconds - b.seconds);
    plot.setData([points.map((it) => it.seconds), points.map((it) => it.value)]);
  };
}
