// The plan: load, price and stored energy over the intervals to come, as charts and as a table.
import { chart } from "./charts.js";
import { byId, h, patch } from "./dom.js";
import { table } from "./table.js";
import { SWITCHED_OFF, about } from "./tables.js";
import { capital, iso, look, moment, number, plural, signed, span } from "./words.js";

const NO_PLAN = "This snapshot has no later intervals, so nothing is planned. Send them in its field “ahead”.";

/** Returns the function that draws the plan. */
export function aheadPanel() {
  const options = { group: "ahead", axisRem: 4.4 };
  const load = chart(byId("load-ahead"), "loadMw", "accent", { ...options, stepped: true });
  const price = chart(byId("price-ahead"), "price", "second", { ...options, stepped: true });
  const energy = chart(byId("energy-ahead"), "storedMwh", "accent", { ...options, fromZero: true });
  const choice = byId("store");
  let start = null;
  let last = [];

  const status = (it) => {
    const { symbol, tone } = look(it.status);
    // Red and green are kept for the present.
    return h(`span.state.${tone === "good" ? "" : "warn"}`, {}, `${symbol} ${it.status}`);
  };
  const limit = ({ name, outage }) => [h("span.state.line", {}, `${capital(name)} `), h("small.state", {}, outage ? `if ${outage} trips` : "in the intact grid")];
  const trouble = (title, key) => ({ title, digits: 1, optional: true, value: (it) => (it.status !== "SECURE" && it[key] > 0 ? it[key] : null) });
  const intervals = table(byId("plan"), [
    { title: "From", value: (it) => iso(it.time), rank: (it) => it.time, show: (it) => h("span.state", {}, moment(it.time, start).replace(/\u00a0\S+ \(/, " (")) },
    { title: "Status", value: (it) => it.status, show: status },
    ...SWITCHED_OFF,
    trouble("Short MW", "unservedMw"),
    trouble("Surplus MW", "surplusMw"),
    { ...trouble("Overload MW", "overloadMw"), hint: "The sum of each limit's worst overload, before or after an outage." },
    { title: "Worst limit", optional: true, value: ({ worst }) => worst && `${capital(worst.name)}${worst.outage && ` if ${worst.outage} trips`}`, show: ({ worst }) => worst && limit(worst) },
    { title: "Load MW", digits: 0, value: (it) => it.loadMw },
    { title: "Price $/MWh", digits: 2, value: (it) => it.price, hint: "The mean at the units that give power, weighted by their outputs." },
    { title: "Lowest", digits: 2, value: (it) => it.prices?.lowest },
    { title: "Highest", digits: 2, value: (it) => it.prices?.highest },
    { title: "Storage MW", digits: 1, optional: true, value: (it) => it.storageMw, show: (it) => signed(it.storageMw, 1), hint: "Below 0 it charges." },
    { title: "Stored at end MWh", digits: 1, optional: true, value: (it) => it.storedMwh },
    { title: "Cost $/h", digits: 0, value: (it) => it.cost },
  ]);

  function draw({ time, data }, state) {
    const stores = data?.stores ?? [];
    const name = (it) => `Unit ${it.row} ${it.name}`.trim();
    const chosen = stores.length > 1 && stores.some((it) => String(it.row) === choice.value) ? choice.value : "";
    if (data) patch(choice, [h("option", { value: "" }, `All ${number(stores.length)} stores`), stores.map((it) => h("option", { value: it.row }, name(it)))]);
    if (data) choice.value = chosen;
    choice.hidden = stores.length < 2;
    patch(byId("only-store"), [stores.length === 1 && `${name(stores[0])} holds up to ${number(stores[0].maxMwh)}`]);
    const sum = (values) => (stores.length === 0 ? null : values.filter((_, i) => !chosen || String(stores[i].row) === chosen).reduce((a, b) => a + b, 0));
    const rows = (data?.intervals ?? []).map((it) => ({ ...it, planned: it.time !== time, price: it.prices?.mean ?? null, storageMw: sum(it.storesMw), storedMwh: sum(it.storesMwh) }));
    start = time;
    byId("forecast").hidden = rows.length === 0;
    byId("energy-ahead").parentElement.hidden = stores.length === 0;
    if (rows.length > 0) {
      // Only the load bears the marks of trouble. A step ends with its interval, and an energy is that of a moment.
      const steps = [...rows, { ...rows.at(-1), time: rows.at(-1).end, status: null }];
      load(steps);
      price(steps.map((it) => ({ ...it, status: null })));
      energy([{ time, storedMwh: sum(stores.map((it) => it.startMwh)) }, ...rows.map((it) => ({ time: it.end, storedMwh: it.storedMwh }))]);
    }
    const caption = rows.length > 0 && [
      `${plural(rows.length, "interval", "intervals")} over ${span(rows.at(-1).end - time)}. Only the first binds, and the next snapshot plans anew.`,
      data.pricingRun && " Prices come from a pricing run.",
      data.penalised && h("b.warn", {}, " Prices may include a penalty."),
    ];
    intervals({ rows, caption, empty: data && (data.missing || NO_PLAN), ...about(state, "plan", time) });
  }

  choice.addEventListener("change", () => draw(...last));
  return (...given) => draw(...(last = given));
}
