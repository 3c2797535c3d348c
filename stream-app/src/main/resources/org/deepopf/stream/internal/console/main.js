// Polls the server once a second, and draws what it says.
import { chart } from "./charts.js";
import { patch } from "./dom.js";
import * as panels from "./panels.js";
import { clock, number } from "./words.js";

const POLL_MS = 1000;
const TIMEOUT_MS = 5000;

const byId = (id) => document.getElementById(id);
const charts = [chart(byId("load-chart"), "loadMw", "accent", pin), chart(byId("cost-chart"), "cost", "second", pin)];
let chosenGrid = new URLSearchParams(location.search).get("grid") ?? "";
/** Only exact dispatches have prices, so each grid's last are kept, and shown with their time. */
const pricedViews = new Map();
let state = null;
let connected = true;
/** The snapshot whose audit is shown, or null to follow the latest. */
let pinned = null;

async function get(path, query) {
  const response = await fetch(`console/${path}?${new URLSearchParams(query)}`, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

async function pin(snapshotNumber) {
  const query = { grid: state.grid, number: snapshotNumber };
  pinned = snapshotNumber ? { ...query, entry: await get("audit", query).catch((e) => ({ error: e.message })) } : null;
  draw();
}

function drawLink() {
  const since = state ? ` What you see is from ${clock(state.now)} UTC.` : "";
  let alarm = "";
  if (!connected) alarm = `✕ DISCONNECTED from DeepOPF.${since}`;
  else if (!state.health.ready) alarm = `▲ DeepOPF is not answering snapshots: ${state.health.state}.`;
  if (byId("alarm").textContent !== alarm) byId("alarm").textContent = alarm;
  byId("alarm").hidden = alarm === "";
  document.body.classList.toggle("disconnected", !connected);
  if (connected) {
    const lag = Number.isFinite(state.health.lagRecords) ? ` · lag ${number(state.health.lagRecords)}` : "";
    byId("link").textContent = `● Live · ${clock(state.now)} UTC${lag}`;
  } else {
    byId("link").textContent = "○ Reconnecting…";
    document.title = "DISCONNECTED · DeepOPF";
  }
}

function draw() {
  if (state) {
    const grid = state.grids.find((it) => it.id === state.grid);
    const { word, tone } = panels.standing(grid, state.now);
    if (state.view?.prices.length) pricedViews.set(grid.id, state.view);
    const content = {
      grids: panels.grids(state),
      verdict: panels.headline(grid, state.now),
      figures: panels.figures(grid, state.now),
      audit: panels.audit(pinned ? pinned.entry : grid.last, pinned != null),
      units: panels.units(state.view),
      branches: panels.branches(state.view),
      prices: panels.prices(pricedViews.get(grid.id)),
      snapshots: panels.snapshots(state.history, pinned?.number),
      speed: panels.speed(state.history),
      rejections: panels.rejections(state),
    };
    for (const [id, children] of Object.entries(content)) patch(byId(id), children);
    byId("verdict").className = tone;
    document.title = `${word} · ${grid.id} · DeepOPF`;
    charts.forEach((redraw) => redraw(state.history, pinned?.number));
  }
  if (state || !connected) drawLink();
}

async function refresh() {
  try {
    const asked = chosenGrid;
    const answer = await get("state", { grid: asked });
    if (asked === chosenGrid) state = answer;
    connected = true;
    draw();
  } catch (error) {
    // A page that cannot be drawn is as untrustworthy as one that gets no data.
    console.warn(error);
    connected = false;
    drawLink();
  }
}

document.addEventListener("click", ({ target }) => {
  const { grid, number: snapshotNumber } = target.closest("[data-grid], [data-number]")?.dataset ?? {};
  if (grid != null) {
    chosenGrid = grid;
    pinned = null;
    history.replaceState(null, "", `?${new URLSearchParams({ grid })}`);
    refresh();
  } else if (snapshotNumber != null) {
    pin(Number(snapshotNumber));
  }
});

byId("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = dark ? "light" : "dark";
  draw();
});

for (;;) {
  await refresh();
  await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}
