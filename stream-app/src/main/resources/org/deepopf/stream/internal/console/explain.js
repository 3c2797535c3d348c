// Why a bus has its price, or a unit its set-point. The words and the figures are those of the command "explain".
import { byId, h, patch } from "./dom.js";

const NOTHING_CHOSEN = "Give a number or a name above, or click a bus in Grid or Prices, or a unit in Set-points.";

function breakdown({ heading, wordColumns, header, rows }) {
  const cells = (tag, texts) => h("tr", {}, texts.map((it, i) => h(`${tag}.${i < wordColumns ? "" : "number"}`, {}, it)));
  const table = h("table", {}, h("thead", {}, cells("th", header)), h("tbody", {}, rows.map((it) => cells("td", it))));
  return [h("h2", {}, heading), h("div.table", {}, h("div.scroll", {}, table))];
}

/** Returns the function that draws an explanation. The forms report a bus or a unit. */
export function explainPanel(onChoose) {
  for (const part of ["bus", "unit"]) {
    byId(`ask-${part}`).addEventListener("submit", (event) => {
      event.preventDefault();
      onChoose({ bus: "", unit: "", [part]: event.target.elements[part].value.trim() });
      event.target.reset();
    });
  }
  return ({ data }) => {
    const it = data?.text;
    patch(byId("account"), it
      ? [h("strong", {}, it.title), h("p.muted", {}, it.basis), h("p", {}, it.summary), it.notes.map((note) => h("p.note", {}, note)), it.tables.map(breakdown)]
      : [data && h("p.empty", {}, NOTHING_CHOSEN)]);
  };
}
