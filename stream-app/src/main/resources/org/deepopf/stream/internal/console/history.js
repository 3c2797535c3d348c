// The recent snapshots: two charts, a table, and the audit of one of them in words.
import { chart } from "./charts.js";
import { byId, h, patch } from "./dom.js";
import { alarmItems, meaning, switchedOff } from "./status.js";
import { table } from "./table.js";
import { SWITCHED_OFF } from "./tables.js";
import { gap, iso, look, micros, moment, mw, number, plural } from "./words.js";

function path(it) {
  if (it.path === "PREDICTED") return "The model's prediction was published.";
  if (it.path === "PROJECTED") return `The prediction broke a limit, and was moved by ${mw(it.projectionDistanceMw)} to the nearest secure dispatch.`;
  if (it.predictionFeasible) return "The prediction kept every limit, and the solver settled the cost.";
  return it.violations > 0 ? "The prediction was not secure, so the dispatch was solved." : "The solver found the dispatch.";
}

function refinement({ solver, iterations }) {
  const steps = plural(iterations, "step", "steps");
  if (solver === "highs") return h("p.warn", {}, `▲ DeepOPF's own solver gave up after ${steps}, and HiGHS took over. That costs time, never security.`);
  return solver === "own" && h("p", {}, `DeepOPF's own solver took ${steps}.`);
}

function proof({ gapBound }) {
  if (gapBound == null) return "No bound on its cost was proven.";
  return gapBound <= 1e-9 ? "It is the exact optimum." : `Its cost is proven to lie ${gap(gapBound)} above the optimum.`;
}

/** Tells the story of one snapshot. */
function story(it, withAlarms) {
  const { symbol, tone } = look(it.status, it.alarms.some((group) => group.level === "critical"));
  return [
    h("p", {}, h(`strong.${tone === "good" ? "" : tone}`, {}, `${symbol} ${it.status}`), ` ${meaning(it)} `, h("b", {}, switchedOff(it))),
    h("p", {}, it.cost != null && `${mw(it.loadMw)} of load${it.lossesMw == null ? "" : ` and ${mw(it.lossesMw)} of losses`}, at ${number(it.cost)} $/h. `, `${path(it)} ${proof(it)}`),
    refinement(it),
    [
      it.overloadCost > 0 && `The overloads cost ${number(it.overloadCost)} $/h in penalties.`,
      it.pricingRun && "Its prices come from a pricing run.",
      it.outOfRange && "The snapshot lies outside what the model was trained on. That costs time, never security.",
      it.pickupExcessMw > 0 && `After a loss, the units' shares would exceed their headroom by ${mw(it.pickupExcessMw)}.`,
      it.unratedBranches > 0 && `${plural(it.unratedBranches, "branch has", "branches have")} no limit, before or after an outage.`,
      it.worstBias && `The largest bias of a measured flow is ${mw(it.worstBias.mw)}, on branch ${it.worstBias.branch}.`,
      it.islands > 1 && `The grid is in ${it.islands} islands.`,
    ].map((line) => line && h("p", {}, line)),
    h("p.muted", {}, `Snapshot ${it.snapshotId}${it.revision ? `, revision ${it.revision}` : ""}, model ${it.modelId}, release ${it.release ?? "unknown"}. Computed in ${micros(it.computeMicros)}.`),
    withAlarms && h("ol.alarms", {}, alarmItems(it, it.time)),
    it.cut && h("p.muted", {}, "Of a past snapshot, only the first 20 entries of each list are kept here. Its audit on the topic has all."),
  ];
}

/** Returns the function that draws the history. A click on a chart reports a snapshot's time. */
export function historyPanel(onChoose) {
  const options = { group: "history", onChoose };
  const charts = [chart(byId("load-chart"), "loadMw", "accent", options), chart(byId("cost-chart"), "cost", "second", options)];
  let pinnedTime = null;
  let presentTime = null;
  const status = (it) => {
    const { symbol, tone } = look(it.status, it.overloadedNow);
    return h(`span.state.${tone === "good" ? "" : tone}`, {}, `${symbol} ${it.status}`);
  };
  const snapshots = table(byId("snapshots"), [
    { title: "Time", value: (it) => iso(it.time), rank: (it) => it.time, show: (it) => h("button", { type: "button" }, moment(it.time, presentTime), it.ahead && h("b", {}, " ahead")), also: (it) => moment(it.time) },
    { title: "Status", value: (it) => it.status, show: status },
    ...SWITCHED_OFF,
    { title: "Load MW", digits: 0, value: (it) => it.loadMw },
    { title: "Cost $/h", digits: 0, value: (it) => it.cost },
    { title: "Unchecked MW", digits: 0, value: (it) => it.uncheckedMw },
    { title: "Path", value: (it) => it.path },
  ], (it) => ({ "data-time": it.time, class: it.time === pinnedTime ? "chosen" : null }));

  return (answer, state, pinned) => {
    const rows = Array.isArray(answer) ? answer : [];
    const shown = pinned ?? state.present;
    pinnedTime = pinned?.time;
    presentTime = state.present?.time;
    charts.forEach((redraw) => redraw(rows, pinnedTime));
    snapshots({ rows: rows.toReversed(), empty: "None yet.", fileName: `${state.grid}-history.csv`, stamp: { Grid: state.grid } });
    patch(byId("audit"), [
      h("h2", {}, "Audit", shown?.status && h("small", {}, moment(shown.time))),
      h("div.scroll", {}, shown?.status ? story(shown, pinned != null) : h("p.empty", {}, shown?.problem ?? "No snapshot yet.")),
    ]);
  };
}
