// Each panel is a function from the server's state to its elements.
import { h } from "./dom.js";
import { STATUS, auditInWords, clock, gap, limit, micros, missingReserve, moment, mw, number, percent, reservations, span, verdict } from "./words.js";

const title = (text, note, ...rest) => h("h2", {}, text, note && h("small", {}, note), rest);
const empty = (text) => h("p.empty", {}, text);
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
const row = (tag, ...cells) => cells.map((it) => (Array.isArray(it) ? h(`${tag}.number`, {}, it) : h(tag, {}, it)));
const bar = (share, tone, mark) =>
  h("td.wide", {}, h("div.bar", {}, h(`i.${tone}`, { style: `width:${100 * share}%` }), mark && h("b", { style: `left:${100 * mark}%` })));

/** An old verdict must not pass for the present: three missed beats make it stale. */
export function isStale(grid, now) {
  const allowed = grid.usualGapMillis < 0 ? 300e3 : Math.max(15e3, 3 * grid.usualGapMillis);
  return now - grid.last.committed > allowed;
}

/** Returns the word, the symbol and the tone of a grid. */
export function standing(grid, now) {
  if (!grid.last) return { word: "WAITING", symbol: "…", tone: "muted" };
  if (isStale(grid, now)) return { word: "STALE", symbol: "?", tone: "muted" };
  return { word: grid.last.audit.status, ...STATUS[grid.last.audit.status] };
}

export const grids = (state) =>
  state.grids.map((grid) => {
    const { word, symbol, tone } = standing(grid, state.now);
    const leftOut = grid.last?.audit.uncheckedOutages > 0 && h("span.warn", {}, ` · ${number(grid.last.audit.uncheckedOutages)} unchecked`);
    const short = grid.last?.reserveShort.length > 0 && h("span.warn", {}, " · reserve short");
    return h("button", { type: "button", "data-grid": grid.id, "aria-current": grid.id === state.grid }, `${grid.id} `, h(`span.${tone}`, {}, `${symbol} ${word}`), leftOut, short);
  });

export function headline(grid, now) {
  const { word, symbol } = standing(grid, now);
  let detail = "No snapshot of this grid has reached this instance yet.";
  if (word === "STALE") detail = `No new result for ${span(now - grid.last.committed)}. The last was ${grid.last.audit.status}.`;
  else if (grid.last) detail = verdict(grid.last.audit);
  const doubtful = grid.last ? grid.last.listed.stalePoints + grid.last.listed.missingPoints : 0;
  const caveat = doubtful > 0 && h("p", {}, `▲ Telemetry: ${doubtful} stale or missing ${doubtful === 1 ? "point" : "points"}.`);
  const behind = grid.last?.latencyMillis > 30e3 && h("p", {}, `▲ Behind: this snapshot waited ${span(grid.last.latencyMillis)}.`);
  const leftOut = grid.last && [missingReserve(grid.last), ...reservations(grid.last.audit)].filter(Boolean).map((it) => h("p", {}, `▲ ${it}`));
  return [h("span.symbol", { "aria-hidden": true }, symbol), h("div", {}, h("strong", {}, word), h("p", {}, detail), leftOut, caveat, behind)];
}

export function figures({ last }, now) {
  if (!last) return [];
  const tile = (name, value, unit, note) =>
    h("div", {}, h("small", {}, name), h("strong", {}, value, unit && h("small", {}, ` ${unit}`)), h("small", {}, note));
  const { audit } = last;
  const age = now - last.committed;
  return [
    tile("Last result", age < 1e3 ? "now" : span(age), age >= 1e3 && "ago", moment(audit.time)),
    tile("Load", number(last.loadMw), "MW", audit.outOfRange ? "outside the trained range" : "within the trained range"),
    tile("Cost", number(last.cost), "$/h", last.loadMw > 0 ? `${number(last.cost / last.loadMw, 2)} $/MWh on average` : ""),
    tile("Worst loading", number(100 * audit.worstLoading, 1), "%", `${last.listed.binding} binding, ${last.listed.overloads} overloaded`),
    tile("Proven cost gap", gap(audit.gapBound), "", `path ${audit.path}`),
  ];
}

export function audit(entry, pinned) {
  const back = pinned && h("button.pill.key", { type: "button", "data-number": "" }, "Follow the latest");
  return [title("Audit", entry?.audit && moment(entry.audit.time), back), h("div", {}, entry?.audit ? auditInWords(entry) : empty(entry?.error ?? "No snapshot yet."))];
}

const named = (it) => (it.name ? ` (${it.name})` : "");

export function units(view) {
  if (!view) return [title("Units"), empty("No dispatch yet.")];
  const top = view.units.reduce((most, it) => Math.max(most, it.maxMw), 1);
  const bottom = view.units.reduce((least, it) => Math.min(least, it.minMw), 0);
  const at = (value) => (100 * (value - bottom)) / (top - bottom);
  const between = (a, b) => ({ style: `bottom:${at(Math.min(a, b))}%;height:${Math.abs(at(a) - at(b))}%` });
  const running = (it) =>
    `${mw(it.mw)}, in a range of ${mw(it.minMw)} to ${mw(it.maxMw)}` +
    (it.measuredMw == null ? "" : `, from a measured ${mw(it.measuredMw)}`) +
    (it.reserveMw > 0 ? `, with ${mw(it.reserveMw)} of reserve` : "");
  const column = (it) => {
    const mark = !it.inService ? "✕" : it.mw >= it.maxMw - 0.01 ? "▲" : it.mw <= it.minMw + 0.01 ? "▽" : "";
    const words = `Unit ${it.row}${named(it)} at bus ${it.bus}: ` + (it.inService ? running(it) : "out of service");
    return h("div.column", { title: words, role: "img", "aria-label": words },
      h("span", {}, mark),
      h("div", {}, h("i.range", between(it.minMw, it.maxMw)), h("i.output", between(0, it.mw)), h("i.floor", { style: `bottom:${at(it.minMw)}%` })),
      h("span", {}, String(it.row)));
  };
  return [title("Units", `within their limits, up to ${number(top)} MW`, h("small.key", {}, "▲ max · ▽ min · ✕ out")), h("div.columns", {}, view.units.map(column))];
}

export function branches(view) {
  if (!view?.branches.length) return [title("Most loaded branches"), empty("No flows against a rating to show.")];
  const scale = Math.max(1.1, ...view.branches.map((it) => it.loading));
  const line = (it) => {
    const over = it.direction * it.flowMw - it.limitMw > 1e-4;
    const tone = over ? "bad" : it.loading >= 0.995 ? "warn" : "";
    const name = it.kind === "interface"
      ? h("b", {}, `interface ${it.id}`)
      : [h("b", {}, `${it.id} `), h("small.clip", { title: it.name }, `(${it.name || `${it.fromBus}–${it.toBus}`})${it.kind === "angle" ? " angle" : ""}`)];
    return h("tr", { title: it.kind === "rating" ? `${mw(Math.abs(it.flowMw))} of ${limit(it)}` : `${mw(it.flowMw)}, against its ${limit(it)}` },
      h("td", {}, name),
      h("td", {}, h("span.clip", { title: it.contingency }, it.contingency === "intact" ? "nothing" : it.contingency)),
      bar(Math.max(0, it.loading) / scale, tone, 1 / scale),
      h(`td.number.${tone}`, {}, `${over ? "▲ " : ""}${percent(it.loading, 1)}`));
  };
  const rows = (label, all) => all.length > 0 && `${label}: branch ${all.slice(0, 6).join(", ")}${all.length > 6 ? ", …" : ""}`;
  const changes = [rows("✕ out", view.branchesOut), rows("+ in", view.branchesIn)].filter(Boolean);
  const switched = changes.length > 0 && h("small.key.warn", {}, changes.join(" · "));
  return [title("Most loaded branches", `at ${clock(view.time)}`, switched), h("table", {}, h("tr", {}, row("th", "branch (buses)", "if this trips", "", ["of limit"])), view.branches.map(line))];
}

export function prices(view) {
  if (!view?.prices.length) return [title("Prices"), empty("None yet. With --max-gap 0, every balanced dispatch has them.")];
  const sorted = view.prices.toSorted((a, b) => a.lmp - b.lmp);
  const [low, high, middle] = [sorted[0], sorted.at(-1), sorted[sorted.length >> 1]];
  const top = Math.max(high.lmp, 0);
  const range = top - Math.min(low.lmp, 0) || 1;
  const width = sorted.length > 200 ? 1 : 0.7;
  const bars = sorted.map((it, x) => `M${x} ${(100 * top) / range}v${(-100 * it.lmp) / range}h${width}V${(100 * top) / range}z`);
  const figure = (name, it) => h("div", {}, h("small", {}, name), h("strong", {}, number(it.lmp, 2)));
  return [
    title("Prices", `$/MWh at ${clock(view.time)}, each bus from cheapest to dearest`),
    h("div.spread", {}, figure(`lowest, bus ${low.bus}${named(low)}`, low), figure("median", middle), figure(`highest, bus ${high.bus}${named(high)}`, high)),
    h("svg", { viewBox: `0 0 ${sorted.length} 100`, preserveAspectRatio: "none", "aria-hidden": true }, h("path", { d: bars.join("") })),
  ];
}

export function snapshots(history, pinned) {
  if (!history) return [title("Recent snapshots"), empty("None yet.")];
  const line = (i) => {
    const { symbol, tone } = STATUS[history.status[i]];
    const id = history.firstNumber + i;
    const leftOut = history.uncheckedOutages[i] > 0 && h("span.warn", { title: `Up to ${mw(history.uncheckedMw[i])} would be cut off` }, number(history.uncheckedOutages[i]));
    return h(id === pinned ? "tr.chosen" : "tr", { "data-number": id },
      row("td", h("button", { type: "button" }, clock(history.time[i])), h(`span.${tone}`, {}, `${symbol} ${history.status[i]}`), [leftOut || "0"], history.path[i], [number(history.loadMw[i])], [number(history.cost[i])]));
  };
  const recent = [...history.time.keys()].slice(-5).reverse();
  return [title("Recent snapshots"), h("table", {}, h("tr", {}, row("th", "time", "status", ["unchecked"], "path", ["MW"], ["$/h"])), recent.map(line))];
}

export function speed(history) {
  if (!history) return [title("Paths and latency"), empty("None yet.")];
  const count = history.path.length;
  const line = (path) => {
    const times = history.computeMicros.filter((_, i) => history.path[i] === path);
    return h("tr", {}, h("td", {}, path), bar(times.length / count, ""), row("td", [percent(times.length / count)], [times.length > 0 ? micros(quantile(times, 0.5)) : "–"]));
  };
  const figure = (name, value) => h("div", {}, h("small", {}, name), h("strong", {}, value));
  return [
    title("Paths and latency", `last ${number(count)} snapshots`, h("small.key", {}, "median compute")),
    h("table", {}, ["PREDICTED", "PROJECTED", "SOLVED"].map(line)),
    h("div.spread", {},
      figure("latency, median", span(quantile(history.latencyMillis, 0.5))),
      figure("99th percentile", span(quantile(history.latencyMillis, 0.99))),
      figure("out of range", percent(history.outOfRange.filter(Boolean).length / count))),
  ];
}

export const rejections = (state) => [
  title("Rejections", `${number(state.rejected)} since the start, all grids`),
  state.rejections.length === 0
    ? empty("None.")
    : h("ol", {}, state.rejections.map((it) => h("li", {}, h("small", {}, `${span(Math.max(1e3, state.now - it.time))} ago · ${it.source}`), it.reason))),
];
