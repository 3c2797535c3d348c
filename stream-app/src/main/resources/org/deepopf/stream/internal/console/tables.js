// The tables of set-points, prices, constraints, controls and rejections. Each is a function of the server's answer.
import { byId, h } from "./dom.js";
import { table } from "./table.js";
import { STATES, capital, iso, moment, number, signed } from "./words.js";

const text = (title, key, more) => ({ title, value: (row) => row[key], ...more });
const figure = (title, key, digits, more) => text(title, key, { digits, ...more });
export const about = (state, name, time) => ({
  fileName: `${state.grid}-${name}-${iso(time).replace(/[-:]|\.\d+/g, "")}.csv`,
  stamp: { Grid: state.grid, Time: iso(time) },
});

/** The columns that stand beside a status, wherever something is switched off. */
export const SWITCHED_OFF = [
  { title: "Not monitored", digits: 0, optional: true, value: (it) => it.unmonitoredBranches || null, hint: "The branches that have no limit in this status." },
  { title: "Outages off", digits: 0, optional: true, value: (it) => it.outagesOff || null, hint: "The outages that this status leaves unchecked, because they are switched off." },
];

const why = (id, title) => h("button", { type: "button", title }, String(id));

function bound({ heldBy, minMw, maxMw, store }) {
  if (heldBy === "LATER") return "A later interval";
  if (heldBy === "ENERGY" && store && store.minMwh === store.maxMwh) return "Store idle";
  if (heldBy === "ENERGY" && store) return store.endMwh - store.minMwh < store.maxMwh - store.endMwh ? "Store empty" : "Store full";
  if (heldBy === "MAXIMUM" && minMw === maxMw) return "Fixed";
  return heldBy ? capital(heldBy.toLowerCase().replace("_", " ")) : "Not known";
}

const unitTable = table(byId("units"), [
  figure("Unit", "row", 0, { identifies: true, show: (it) => why(it.row, "Explain its set-point"), also: (it) => `unit ${it.row} generator ${it.row}` }),
  text("Name", "name", { optional: true }),
  text("Bus", "bus", { also: (it) => `bus ${it.bus}` }),
  text("Fuel", "fuel", { optional: true }),
  figure("Set-point MW", "mw", 1, { show: (it) => h("b", {}, number(it.mw, 1)) }),
  figure("Change MW", "changeMw", 1, { show: (it) => signed(it.changeMw, 1) }),
  figure("Measured MW", "measuredMw", 1, { optional: true }),
  figure("Min MW", "minMw", 1),
  figure("Max MW", "maxMw", 1),
  figure("Reserve MW", "reserveMw", 1),
  { title: "Limited by", value: bound, hint: "Price means that the unit could move both ways, and that its cost sets it. Only a result with prices can tell that. A later interval holds a unit that must be ready for it, or a store that saves for it." },
  {
    title: "Held by",
    optional: true,
    hint: "The constraint that pulls this unit up or down most, by moving its price.",
    value: (it) => it.constraint,
    show: (it) => it.constraint && [`${it.pull < 0 ? "▼" : "▲"} ${it.constraint} `, h("small.state", {}, `${signed(it.pull, 2)} $/MWh`)],
  },
  figure("Target MW", "targetMw", 1, { optional: true }),
  {
    title: "Stored MWh",
    digits: 1,
    optional: true,
    hint: "What its store holds now, and what the set-point leaves at the end of the interval.",
    value: (it) => it.store?.startMwh,
    show: ({ store }) => store && [h("span.line", {}, `${number(store.startMwh, 1)} → ${number(store.endMwh, 1)} `), h("small", {}, `of ${number(store.maxMwh, 1)}`)],
  },
], (it) => ({ "data-unit": it.row, class: it.heldBy === "OFF" ? "off" : null }));

export function units({ time, data, unpriced }, state) {
  const since = data?.since != null && ` Changes are since ${moment(data.since, time)}.`;
  const rows = data?.units.map((it) => (unpriced && it.heldBy === "PRICE" ? { ...it, heldBy: null } : it));
  const untold = data?.units.some((it) => it.heldBy == null) && " An earlier release gave this result, and did not say what limits a unit.";
  unitTable({ rows: rows ?? [], caption: data && [`For ${moment(time, time)}.`, since, untold], ...about(state, "set-points", time) });
}

const priceTable = table(byId("prices"), [
  text("Hub", "hub", { optional: true, also: (it) => it.hub && `hub ${it.hub}` }),
  figure("Bus", "bus", 0, { identifies: true, show: (it) => it.bus != null && why(it.bus, "Explain its price"), also: (it) => it.bus != null && `bus ${it.bus}` }),
  text("Name", "name", { optional: true }),
  text("Area", "area", { optional: true, also: (it) => it.area && `area ${it.area}` }),
  figure("Price $/MWh", "lmp", 2, { show: (it) => h("b", {}, number(it.lmp, 2)) }),
  figure("Congestion $/MWh", "congestion", 2, { hint: "What the limits add to the price of its island's reference bus.", show: (it) => signed(it.congestion, 2) }),
  figure("Losses $/MWh", "loss", 2, { optional: true, hint: "What the losses add to the price of its island's reference bus.", show: (it) => signed(it.loss, 2) }),
], (it) => ({ "data-bus": it.bus, "data-time": it.olderTime }));

export const NO_PRICES = "No recent result has prices. With --max-gap 0, every balanced dispatch has them.";

export function prices({ time, data }, state) {
  const older = data?.time != null && data.time !== time;
  const caption = data?.time != null && [
    h(older ? "b.warn" : "span", {}, `For ${moment(data.time, time)}${older ? ", since newer results have no prices" : ""}.`),
    data.pricingRun && h("b", {}, " They come from a pricing run."),
    (data.penalised || data.penaltyAhead) && h("b.warn", {}, data.penalised ? " They include a penalty." : " They may include a later interval's penalty."),
    data.reserve.length > 0 && ` Reserve, in $/MWh: ${data.reserve.map((it, i) => `${number(it, 2)} in zone ${i + 1}`).join(", ")}.`,
  ];
  const hubs = (data?.hubs ?? []).map(({ name, lmp }) => ({ hub: name, lmp }));
  const buses = (data?.buses ?? []).map((it) => (older ? { ...it, olderTime: data.time } : it));
  priceTable({ rows: [...hubs, ...buses], caption, empty: data && NO_PRICES, ...about(state, "prices", data?.time) });
}

const constraintTable = table(byId("constraints"), [
  {
    title: "State",
    value: (it) => STATES[it.state].words.replace(/^\W+/, ""),
    rank: (it) => Object.keys(STATES).indexOf(it.state),
    show: (it) => h(`b.state.${STATES[it.state].tone}`, {}, STATES[it.state].words),
  },
  {
    title: "Limit",
    value: (it) => `${capital(it.name)}${it.kind === "rating" ? "" : `, ${it.kind} limit`}`,
    show(it) { return h("button", { type: "button", title: "Show it on the grid" }, this.value(it)); },
  },
  { title: "If this trips", value: (it) => it.outage || "nothing" },
  figure("Flow MW", "flowMw", 1),
  figure("Limit MW", "limitMw", 1),
  figure("Over by MW", "excessMw", 1, { show: (it) => number(it.excessMw, it.state.startsWith("OVERLOADED") && it.excessMw < 0.1 ? 4 : 1) }),
  { title: "Loading %", digits: 1, value: (it) => 100 * it.loading },
  figure("Shadow price $/MWh", "shadowPrice", 2, { hint: "What one more MW of the limit would save. A result without prices cannot tell." }),
  figure("Own penalty $/MWh", "penalty", 2, { optional: true, hint: "The price at which this limit may always be passed." }),
], (it) => ({ "data-limit": it.id }));

export function constraints({ time, data, unpriced }, state) {
  const caption = data && `For ${moment(time, time)}: all that are exceeded${unpriced ? "" : " or bind"}, and the next most loaded.`;
  constraintTable({ rows: data ?? [], caption, empty: data && "No flow has a limit.", ...about(state, "constraints", time) });
}

const CONTROLS = { UNMONITORED: "Not monitored", OUTAGE_OFF: "Outage off", CONSTRAINT: "Constraint", MARGIN: "Margin", PENALTY: "Own penalty" };
const span = (title, key, more) => ({ title, value: (it) => iso(it[key]), rank: (it) => it[key], show: (it) => it[key] != null && moment(it[key], it.start), ...more });

const controlTable = table(byId("controls"), [
  { title: "Control", value: (it) => CONTROLS[it.kind], show: (it) => h("b.state", {}, CONTROLS[it.kind]) },
  { title: "On", value: (it) => capital(it.name), show(it) { return it.limit ? h("button", { type: "button", title: "Show it on the grid" }, this.value(it)) : this.value(it); } },
  text("Effect", "detail"),
  span("From", "from"),
  span("Until", "until", { optional: true }),
], (it) => ({ "data-limit": it.limit }));

export function controls({ time, data }, state) {
  const rows = (data ?? []).map(({ control, from, until }) => ({ ...control, limit: from === time ? control.limit : null, from, until, start: time }));
  const caption = data && `For ${moment(time, time)}, and the intervals of its plan.`;
  controlTable({ rows, caption, empty: data && "Nothing is switched off, and no margin or constraint is in force.", ...about(state, "controls", time) });
}

const rejectionTable = table(byId("rejections"), [
  { title: "Sent", value: (it) => iso(it.sent), show: (it) => moment(it.sent) },
  { title: "Grid", value: (it) => it.grid || "not known" },
  { title: "Record", value: (it) => `${it.snapshot ? "Snapshot" : "Reading"} ${it.time == null ? "that cannot be read" : it.subject}` },
  { title: "Its time", value: (it) => iso(it.time), show: (it) => it.time != null && moment(it.time) },
  text("Reason", "reason"),
  text("Source", "source"),
]);

export function rejections(rows) {
  rejectionTable({ rows: Array.isArray(rows) ? rows : [], caption: "The latest records that got no answer, of all grids.", empty: "None.", fileName: "rejections.csv" });
}
