// Numbers and audits, in words.
import { h } from "./dom.js";

export const STATUS = {
  SECURE: { symbol: "✓", tone: "good" },
  OVERLOADED: { symbol: "▲", tone: "warn" },
  UNBALANCED: { symbol: "✕", tone: "bad" },
};

export const number = (value, digits = 0) =>
  value.toLocaleString("en-US", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    signDisplay: "negative",
  });
export const percent = (fraction, digits = 0) => `${number(100 * fraction, digits)} %`;
export const mw = (value) => `${number(value, Math.abs(value) < 0.1 && value !== 0 ? 4 : 1)}\u00a0MW`;
export const micros = (us) =>
  us < 1e3 ? `${number(us)} µs` : us < 1e6 ? `${number(us / 1e3, 1)} ms` : span(us / 1e3);

export function span(ms) {
  if (ms < 1e3) return `${number(ms)} ms`;
  if (ms < 120e3) return `${number(ms / 1e3)} s`;
  if (ms < 7200e3) return `${number(ms / 60e3)} min`;
  return ms < 172800e3 ? `${number(ms / 3600e3)} h` : `${number(ms / 86400e3)} days`;
}

/** Returns a time's date and its time of day, in UTC. An event may hold one that no Date can. */
function parts(time) {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? ["", String(time)] : date.toISOString().slice(0, -5).split("T");
}
export const clock = (time) => parts(time)[1];
export const moment = (time) => `${parts(time).join(" ")} UTC`;

export const gap = (bound) => (bound == null ? "none" : bound <= 1e-9 ? "exact" : `≤ ${percent(Math.ceil(bound * 1e5) / 1e5, 3)}`);
export const outage = (label) => (label === "intact" ? "in the intact grid" : `after the loss of ${label}`);

/** Says what a status means for this snapshot. */
export function verdict(audit) {
  if (audit.status === "SECURE") {
    return audit.contingenciesChecked === 0
      ? "Every limit holds in the intact grid. No outage was checked."
      : `Every limit holds, now and after each of ${number(audit.contingenciesChecked)} outages.`;
  }
  if (audit.status === "OVERLOADED") {
    const [worst] = audit.uncovered;
    return [
      worst && `The units could not meet the load ${outage(worst.contingency)}: they would be ${mw(worst.shortMw)} short.`,
      audit.overloadMw > 0 && `${audit.settings.softLimits ? "No dispatch meets every limit for less than the penalty" : "No dispatch meets every limit"}. Overloads add up to ${mw(audit.overloadMw)}.`,
    ].filter(Boolean).join(" ");
  }
  return audit.islands
    .filter((it) => it.imbalanceMw !== 0)
    .slice(0, 3)
    .map((it) => `The island of bus ${it.referenceBus} has ${mw(Math.abs(it.imbalanceMw))} too ${it.imbalanceMw > 0 ? "little" : "much"} generation.`)
    .join(" ");
}

const plural = (count, one, many) => `${number(count)} ${count === 1 ? one : many}`;

/** Says how many outages were left out of the check, if any were. */
function unchecked({ uncheckedOutages, uncheckedMw, uncheckedWorst }) {
  const worst = uncheckedMw > 0 ? ` The loss of ${uncheckedWorst} would cut off ${mw(uncheckedMw)}.` : "";
  return uncheckedOutages > 0 && `${plural(uncheckedOutages, "outage is", "outages are")} not checked.${worst}`;
}

const KINDS = {
  angles: "angle limits",
  dclines: "the ranges of DC lines",
  unknown: "any angle limits, interfaces and reserves in the case",
};

/** Says what a status leaves out, as far as that belongs right beside it. */
export const reservations = (audit) =>
  [
    unchecked(audit),
    audit.lostLoadMw > 0 && `A checked outage would cut off ${mw(audit.lostLoadMw)} of load.`,
    audit.notEnforced.length > 0 && `Not enforced: ${audit.notEnforced.map((it) => KINDS[it] ?? it).join(", ")}.`,
  ].filter(Boolean);

/** Says which zones lack reserve, if any do. That leaves the status alone. */
export function missingReserve({ reserveShort, listed }) {
  const more = listed.reserveShort > reserveShort.length ? `, and in ${listed.reserveShort - reserveShort.length} more` : "";
  return reserveShort.length > 0 && `Reserve is short by ${reserveShort.map((it) => `${mw(it.mw)} in zone ${it.zone}`).join(", ")}${more}.`;
}

/** Says all that a status does not vouch for. */
const caveats = (audit) =>
  [
    ...reservations(audit),
    audit.pickupExcessMw > 0 && `After a loss, the units' shares would exceed their headroom by ${mw(audit.pickupExcessMw)}.`,
    audit.unratedBranches > 0 && `${plural(audit.unratedBranches, "branch has", "branches have")} no limit, before or after an outage.`,
    audit.disconnectedLoadMw > 0 && `${mw(audit.disconnectedLoadMw)} of load at buses that are out of service is not supplied.`,
    audit.islands.length > 1 && `The grid is in ${audit.islands.length} islands.`,
  ].filter(Boolean);

const uncovered = (it) => `${mw(it.shortMw)} short ${outage(it.contingency)}`;

/** Names a limit. Only a rating is the same in both directions. */
export function limit({ kind, direction, limitMw }) {
  if (kind === "rating") return mw(limitMw);
  return `${direction < 0 ? "lower" : "upper"} ${kind === "angle" ? "angle limit" : "limit"} of ${mw(direction * limitMw)}`;
}
const holder = (it) => (it.kind === "interface" ? `Interface ${it.interfaceId}` : `Branch ${it.branch}`);
const excess = (it) =>
  `${holder(it)} is ${mw(it.excessMw)} ${it.kind === "rating" ? "over" : "past"} its ${limit(it)} ${outage(it.contingency)}`;
const binding = (it) =>
  `${holder(it)} at ${it.kind === "rating" ? "" : "its "}${limit(it)} ${outage(it.contingency)}` +
  (it.shadowPrice > 0 ? `, worth ${number(it.shadowPrice, 2)} $/MWh` : "");

function list(title, items, total, describe) {
  if (items.length === 0) return [];
  const more = total > items.length && h("li", {}, `and ${total - items.length} more`);
  return [h("p", {}, title), h("ul", {}, items.map((it) => h("li", {}, describe(it))), more)];
}

function tags(title, names, total) {
  const more = total > names.length ? ` and ${total - names.length} more` : "";
  return names.length > 0 && h("p.warn", {}, `▲ ${title}: ${names.join(", ")}${more}.`);
}

function path(audit) {
  if (audit.path === "PREDICTED") return "The network's prediction was published.";
  if (audit.path === "PROJECTED") {
    return `The prediction broke a limit, and was moved by ${mw(audit.projectionDistanceMw)} to the nearest secure dispatch.`;
  }
  if (audit.predictionFeasible) {
    return "The prediction kept every limit, and the solver settled the cost.";
  }
  return audit.violations.length > 0
    ? "The prediction was not secure, so the dispatch was solved."
    : "The solver found the dispatch.";
}

function refinement({ solver, iterations }) {
  const steps = plural(iterations, "step", "steps");
  if (solver === "highs") return h("p.warn", {}, `▲ DeepOPF's own solver gave up after ${steps}, and HiGHS took over. That costs time, never security.`);
  return solver === "own" && h("p", {}, `DeepOPF's own solver took ${steps}.`);
}

function proof(audit) {
  if (audit.gapBound == null) return "No bound on its cost was proven.";
  return audit.gapBound <= 1e-9 ? "It is the exact optimum." : `Its cost is proven to lie ${gap(audit.gapBound)} above the optimum.`;
}

/** Returns an entry's audit, with what the case calls each branch and outage. */
function withNames({ audit, names }) {
  const name = (label) => (Object.hasOwn(names, label) ? names[label] : label);
  const named = (it) => ({ ...it, contingency: name(it.contingency), branch: name(`branch ${it.branch}`).replace("branch ", "") });
  const lists = ["overloads", "violations", "binding", "uncovered"].map((key) => [key, audit[key].map(named)]);
  return { ...audit, ...Object.fromEntries(lists), uncheckedWorst: name(audit.uncheckedWorst) };
}

/** Tells the story of one snapshot. */
export function auditInWords(entry) {
  const { listed, loadMw, cost, latencyMillis } = entry;
  const audit = withNames(entry);
  const { symbol, tone } = STATUS[audit.status];
  return [
    h("p", {}, h(`strong.${tone}`, {}, `${symbol} ${audit.status}`), ` ${verdict(audit)}`),
    h("p", {}, `${mw(loadMw)} of load, at ${number(cost)} $/h. ${path(audit)} ${proof(audit)}`),
    refinement(audit),
    [missingReserve(entry), ...caveats(audit)].filter(Boolean).map((it) => h("p.warn", {}, `▲ ${it}`)),
    tags("Stale points", audit.stalePoints, listed.stalePoints),
    tags("Missing points", audit.missingPoints, listed.missingPoints),
    audit.outOfRange && h("p", {}, "The snapshot lies outside what the model was trained on. That costs time, never security."),
    list("Losses that the other units cannot cover:", audit.uncovered, listed.uncovered, uncovered),
    list("Overloads:", audit.overloads, listed.overloads, excess),
    list("Limits that hold the dispatch back:", audit.binding, listed.binding, binding),
    list("In the prediction, before it was corrected:", audit.violations.slice(0, 3), 0, excess),
    h("p.muted", {}, `Snapshot ${audit.snapshotId}, model ${audit.modelId}, release ${audit.release}. Computed in ${micros(audit.computeMicros)}, committed ${span(latencyMillis)} after it was sent.`),
  ];
}
