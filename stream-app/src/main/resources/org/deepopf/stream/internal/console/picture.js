// The grid's picture, with its legend, the chosen constraint, and the units that relieve it.
import { byId, h, patch } from "./dom.js";
import { drawing, priceScale } from "./drawing.js";
import { NO_PRICES } from "./tables.js";
import { STATES, capital, loading, moment, mw, number } from "./words.js";

function legend(picture, time, unpriced) {
  const { marks, gradient } = priceScale(picture.buses);
  const key = (kind, words) => h("span", {}, h(`i.${kind}`, {}), words);
  const older = picture.priceTime !== time;
  return [
    marks.length > 0
      ? h("span", {}, h("span.scale", {}, h("i", { style: `background:${gradient}` }), h("span", {}, marks.map((it) => h("span", {}, number(it, 2))))),
        h(older ? "b.warn" : "span", {}, `$/MWh${picture.pricingRun ? ", from a pricing run" : ""}${older ? ` of ${moment(picture.priceTime, time)}` : ""}`))
      : h("span", { title: NO_PRICES }, "No prices"),
    key("bad", "overloaded now"),
    key("warn", "after an outage"),
    key("accent", unpriced ? "at or near its limit" : "binding"),
    key("second", "the outage"),
    key("muted", "out"),
    h("span", {}, "■ generates"),
  ];
}

function relief(units, raise) {
  const room = (it) => (!it.running ? "off" : it.roomMw > 0 ? number(it.roomMw, 1) : "none");
  const line = (it) => h("tr", {}, h("td", {}, h("b", {}, `Unit ${it.row} `), h("small", {}, it.name || `at ${it.bus}`)), h("td.number", {}, number(it.factor, 2)), h("td.number", {}, room(it)));
  const heading = h("tr", {}, h("th", {}, raise ? "▲ Raise" : "▼ Lower"), h("th.number", { title: "MW of relief for each MW, while the other units make it up" }, "relief"), h("th.number", { title: "How far it can still move in this interval" }, "room MW"));
  const chosen = units.filter((it) => it.raise === raise);
  return chosen.length > 0 && [heading, chosen.map(line)];
}

function choice(it, chosen) {
  const { words, tone } = STATES[it.state];
  return h("li", {}, h("button", { type: "button", "data-limit": it.id, "aria-current": it.id === chosen?.id },
    h(`b.${tone}`, {}, `${it.state === "WITHIN" ? "" : words[0]} ${loading(it.loading)} `), capital(it.name), h("small", {}, it.outage ? `if ${it.outage} trips` : "in the intact grid")));
}

function gone({ name, outage }, time) {
  if (!name) return [h("h2.warn", {}, "Unknown constraint"), h("p", {}, "The link names a constraint that this grid does not have.")];
  return [
    h("h2.warn", {}, "No longer listed"),
    h("p", {}, h("b", {}, capital(name)), outage ? [" after the loss of ", h("b", {}, outage)] : " in the intact grid",
      ` is not among the constraints of ${moment(time, time)}. A branch may be listed under another outage, or in the other direction. History has the earlier results.`),
  ];
}

function focus({ chosen, unlisted, choices, relief: units, buses, busCount }, time) {
  const others = choices.length > 0 && [h("h2", {}, "Choose a constraint"), h("ol", {}, choices.map((it) => choice(it, chosen)))];
  if (!chosen) return [unlisted && gone(unlisted, time), others];
  const { words, tone } = STATES[chosen.state];
  return [
    h("h2", {}, h(`span.${tone}`, {}, words), buses.length < busCount && h("small", {}, `${number(buses.length)} of ${number(busCount)} buses shown`)),
    h("p", {}, h("b", {}, capital(chosen.name)),
      ` ${chosen.outage ? "would carry" : "carries"} ${mw(chosen.flowMw)} against its ${chosen.kind === "rating" ? "rating" : `${chosen.kind} limit`} of ${mw(chosen.limitMw)}`,
      chosen.outage ? [" after the loss of ", h("b.second", {}, chosen.outage), "."] : ".",
      chosen.shadowPrice > 0 && ` One more MW is worth ${number(chosen.shadowPrice, 2)} $/MWh.`,
      chosen.penalty != null && ` It may be passed at its own penalty of ${number(chosen.penalty, 2)} $/MWh.`),
    units.length > 0 ? h("table", {}, relief(units, true), relief(units, false)) : h("p.muted", {}, "No unit can relieve it."),
    others,
  ];
}

/** Returns the function that draws the picture. A click on a branch reports its limit, and one on a bus its number. */
export function picturePanel(onChoose, onBus) {
  const { draw, fit, copyTo } = drawing(byId("drawing"), onChoose, onBus);
  let chosenId = null;
  byId("fit").addEventListener("click", fit);
  addEventListener("beforeprint", () => copyTo(byId("printed")));
  return ({ time, data, unpriced }) => {
    patch(byId("legend"), data ? legend(data, time, unpriced) : []);
    patch(byId("focus"), data ? focus(data, time) : []);
    if (chosenId !== (chosenId = data?.chosen?.id)) byId("focus").scrollTop = 0;
    // The layout is kept while there is nothing to show, since the same grid usually comes back.
    byId("drawing").style.visibility = byId("printed").style.visibility = data ? "" : "hidden";
    if (data) draw(data);
  };
}
