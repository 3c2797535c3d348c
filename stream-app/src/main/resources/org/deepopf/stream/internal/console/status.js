// What is always in sight: each grid's word, the verdict, the figures and the alarms.
import { h } from "./dom.js";
import { gap, look, moment, mw, number, plural, span } from "./words.js";

const UNFOLDED = 2;
const SYMBOLS = { critical: "‼", warning: "▲", notice: "●", doubt: "?" };
const LINKS = { ahead: "Show the plan", controls: "Show the controls" };

/** Every other doubt is whether the result is current. */
export const isAboutData = (doubt) => doubt.word === "CHECK DATA";

/** Returns the server's last state as it must be shown once the server is gone. */
export function disconnected(state) {
  const doubt = { sinceMillis: state.now, text: "The page has lost its connection to DeepOPF." };
  return {
    ...state,
    doubts: [doubt, ...state.doubts],
    grids: state.grids.map((it) => ({ ...it, doubted: true, word: ["SECURE", "WAITING", "CHECK DATA"].includes(it.word) ? "UNKNOWN" : it.word })),
  };
}

/** Returns what stands for a grid that the address names, and the server does not know. */
export const unknownGrid = (state) => ({ id: state.grid, word: "UNKNOWN GRID", doubted: true, unknown: true });

export const grids = (state) =>
  state.grids.map(({ id, word, critical, doubted, alarms, switchedOff }) => {
    const { symbol, tone } = look(word, critical);
    return h("button", { type: "button", "data-grid": id, "aria-current": id === state.grid },
      `${id} `,
      h(`span.${tone}`, {}, `${symbol} ${word}${doubted && tone !== "muted" ? " ?" : ""}`),
      switchedOff && h("small", {}, ` · ${switchedOff}`),
      alarms > 0 && h("small", {}, ` · ${plural(alarms, "alarm", "alarms")}`));
  });

const group = (result, kind) => result.alarms.find((it) => it.kind === kind);

/** Says what a result's status means. */
export function meaning(result) {
  if (result.status === "SECURE") {
    const holds = `Every ${result.unmonitoredBranches > 0 ? "monitored " : ""}limit holds`;
    return result.checked === 0
      ? `${holds} in the intact grid. No outage was checked.`
      : `${holds}, now and after each of ${plural(result.checked, "outage", "outages")}.`;
  }
  if (result.status === "UNBALANCED") return group(result, "UNBALANCED")?.shown[0].text ?? "Generation cannot match the load.";
  const [now, after] = [group(result, "OVERLOAD_NOW"), group(result, "OVERLOAD_AFTER_OUTAGE")];
  const least = result.cut ? "At least " : "";
  return [
    now && `${least}${plural(now.count, "limit is", "limits are")} exceeded now.`,
    !now && after && `${least}${plural(after.count, "limit", "limits")} would be exceeded after an outage${group(result, "PART_MISSING") ? "" : ", and none is now"}.`,
    result.overloadMw > 0 && `The worst overloads add up to ${mw(result.overloadMw)}.`,
    result.ownPenalties > 0 && `${plural(result.ownPenalties, "limit is passed at its own penalty", "limits are passed at their own penalties")}.`,
    group(result, "UNCOVERED") && "The units could not meet the load after some loss.",
  ].filter(Boolean).join(" ");
}

const warningAhead = ({ time, status, switchedOff }, now) =>
  `The result for ${moment(time, now)} is ${status}${switchedOff && `, with ${switchedOff}`}${status === "SECURE" ? ", but its plan is not" : ""}.`;

/** Says what a result's status, and that of its plan, leave out because it is switched off. */
export const switchedOff = (it) =>
  [it.switchedOff && `${it.switchedOff}.`, it.switchedOffAhead && it.switchedOffAhead !== it.switchedOff && `Later, up to ${it.switchedOffAhead}.`].filter(Boolean).join(" ");

const TROUBLES = { SHORTAGE_AHEAD: "A shortage", SURPLUS_AHEAD: "A surplus", OVERLOAD_AHEAD: "An overload" };

/** Says what the gravest trouble in a result's plan is, and when it begins. */
function coming({ coming: [it], time }) {
  return it && `${it.worstMw > 0 ? `${TROUBLES[it.kind]} of up to ${mw(it.worstMw)}` : "A loss that cannot be covered"} is expected from ${moment(it.from, time)}.`;
}

export function verdict({ present, ahead, doubts, blindness, now }, { id, word, critical, unknown }) {
  const headline = word === "OVERLOADED" && critical ? "OVERLOADED NOW" : word;
  const lines = [];
  if (unknown) lines.push(h("p", {}, `No grid named “${id}” is served here, and ${blindness ? "none has been found in the topics so far" : "the topics hold no recent result for one"}. Choose a grid above.`));
  if (word === "WARNING AHEAD") lines.push(h("p", {}, h("b", {}, (ahead?.status ?? "SECURE") === "SECURE" && coming(present) || warningAhead(ahead, now))));
  const outOfDate = !doubts.every(isAboutData);
  if (doubts.length > 0) lines.push(h("p", {}, h("b", {}, word !== present?.status ? "" : outOfDate ? "May be out of date. " : "Check the data. "), doubts[0].text.split(/(?<=\.) /)[0]));
  if (!unknown && !present && doubts.length === 0) lines.push(h("p", {}, "The topics hold no recent result for this grid."));
  if (present && word !== present.status) lines.push(h("p", {}, `The ${outOfDate ? "last known result was" : "result for the present is"} ${present.status}.`));
  if (word === present?.status) {
    const reservations = [
      present.coming.length > 0 && "The plan is not secure either.",
      group(present, "NO_PLAN") && "There is no plan to show.",
      group(present, "FORECAST_LACKING") && "Some forecast is lacking.",
      (present.unchecked > present.outagesOff || present.uncheckedMw > 0) &&
        `${plural(present.unchecked, "outage is", "outages are")} not checked${present.uncheckedMw > 0 ? `, for up to ${mw(present.uncheckedMw)}` : ""}.`,
      group(present, "RESERVE_SHORT") && "Reserve is short.",
      group(present, "TARGET_MISSED") && "A target is not reached.",
      group(present, "TELEMETRY") && "Some telemetry is stale or missing.",
    ].filter(Boolean);
    const planned = present.planned > 0 && present.coming.length === 0 && ` The plan is secure for ${plural(present.planned, "more interval", "more intervals")}.`;
    lines.push(h("p", {}, meaning(present), planned, reservations.length > 0 && h("b", {}, ` ${reservations.join(" ")}`)));
  }
  if (present && switchedOff(present)) lines.push(h("p", {}, h("button", { type: "button", title: "Show the controls", "data-tab": "controls", "data-time": "" }, h("b", {}, switchedOff(present)))));
  return [h("span.symbol", { "aria-hidden": true }, look(word, critical).symbol), h("div", {}, h("strong", {}, headline), lines)];
}

export function figures({ present, now, simulated }) {
  if (!present) return [];
  const tile = (name, value, unit, note) =>
    h("div", {}, h("small", {}, name), h("strong", {}, value, unit && h("small", {}, ` ${unit}`)), h("small", {}, note));
  const time = moment(present.time).split(/ (?=\()/).map((it) => h("span", {}, it));
  const age = now - present.time;
  return [
    simulated
      ? tile("Snapshot", "Simulated", "", time)
      : tile("Snapshot", span(Math.abs(age)), age < 0 ? "ahead" : "old", time),
    tile("Load", number(present.loadMw), "MW", [
      present.lossesMw != null && h("span", {}, `+ ${mw(present.lossesMw)} losses`),
      present.outOfRange && h("span", {}, "outside the trained range"),
    ]),
    tile("Cost", number(present.cost), "$/h", `proven gap: ${gap(present.gapBound)}`),
    tile("Worst loading", number(100 * present.worstLoading, 1), "%", present.binding == null ? "what binds is not known" : `${number(present.binding)} binding`),
  ];
}

function alarm(level, title, { text, since, orEarlier, from }, reference, link) {
  const began = from != null ? `expected from ${moment(from, reference)}` : since != null && `since ${moment(since, reference)}${orEarlier ? " or earlier" : ""}`;
  const content = [h("span.head", {}, h("b", {}, `${SYMBOLS[level]} ${title}`), h("small", {}, began)), h("span", {}, text)];
  return h(`li.${level}`, {}, link ? h("button", { type: "button", title: LINKS[link["data-tab"]] ?? "Show it on the grid", ...link }, content) : h("div", {}, content));
}

/**
 * Returns a result's alarms as the items of a list.
 * Many of one kind are folded, so that they bury no other.
 * They link to a time, or if that is empty to the present.
 */
export const alarmItems = (result, time) =>
  result.alarms.map(({ kind, level, title, count, shown }) => {
    const from = result.coming.find((it) => it.kind === kind)?.from;
    const tab = from != null ? "ahead" : kind === "SWITCHED_OFF" && "controls";
    const link = (it) => (tab ? { "data-tab": tab, "data-time": time } : it.limit && { "data-limit": it.limit, "data-time": time });
    const items = shown.map((it) => alarm(level, title, { ...it, from }, result.time, link(it)));
    const unlisted = count > shown.length && h("p.muted", {}, `${number(count - shown.length)} more are not listed here.`);
    const rest = h("details", {}, h("summary", {}, `${title}: ${number(count - UNFOLDED)} more`), h("ol", {}, items.slice(UNFOLDED)), unlisted);
    return count <= UNFOLDED + 1 ? items : [items.slice(0, UNFOLDED), h(`li.${level}.more`, {}, rest)];
  });

export function alarms({ present, ahead, doubts, now }) {
  const items = [
    doubts.map((it) => alarm("doubt", isAboutData(it) ? "Doubtful data" : "Not current", { text: it.text, since: it.sinceMillis }, now)),
    present && alarmItems({ ...present, alarms: present.alarms.filter((it) => it.level === "critical") }, ""),
    ahead && alarm("warning", "Warning ahead", { text: warningAhead(ahead, now) }, now, { ...(ahead.status === "SECURE" ? { "data-tab": "ahead" } : { "data-limit": "" }), "data-time": ahead.time }),
    present && alarmItems({ ...present, alarms: present.alarms.filter((it) => it.level !== "critical") }, ""),
  ].flat(Infinity).filter(Boolean);
  const count = doubts.length + (ahead ? 1 : 0) + (present?.alarms ?? []).reduce((sum, it) => sum + it.count, 0);
  return [
    h("h2", {}, "Alarms", count > 0 && h("small", {}, `${number(count)}, the gravest first`)),
    items.length > 0 ? h("ol.alarms.scroll", {}, items) : h("p.empty", {}, present ? "None." : "No result yet."),
  ];
}
