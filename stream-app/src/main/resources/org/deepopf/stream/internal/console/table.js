// A table that can be searched, sorted and exported. It draws one page of its rows, however many it has.
import { h, patch } from "./dom.js";
import { searcher } from "./search.js";
import { number } from "./words.js";

const PAGE = 100;
const collator = new Intl.Collator("en", { numeric: true });

/** A spreadsheet would run text that starts like a formula. */
function csvCell(value) {
  if (typeof value === "number") return String(Number(value.toFixed(6)));
  const text = (value ?? "").replace(/^(?=\s*[=+\-@]|[\t\r])/, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function download(fileName, lines) {
  const text = lines.map((line) => `${line.map(csvCell).join(",")}\r\n`).join("");
  const url = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  h("a", { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60e3);
}

/**
 * Fills an element with a table, and returns the function that gives it rows.
 *
 * A column has a title, and value(row), which is what is exported. With digits it is a number.
 * show(row) draws its cell in place of the value, and rank(row) sorts it in place of the value.
 * also(row) gives another name by which a search finds it.
 * attributes(row) gives those of a row's element.
 */
export function table(element, allColumns, attributes = () => ({})) {
  const search = h("input", { type: "search", placeholder: "Search", "aria-label": "Search" });
  const caption = h("small.caption", {});
  const pager = h("span.pager", {});
  const save = h("button.pill.export", { type: "button" }, "Export CSV");
  const body = h("table", {});
  const scroller = h("div.scroll", {}, body);
  element.classList.add("table");
  element.append(h("div.tools", {}, search, caption, pager, save), scroller);

  let given = { rows: [] };
  let columns = allColumns;
  let order = null;
  let page = 0;

  const isName = (it) => it.digits == null || it.identifies;
  const text = (it, row) => (isName(it) ? String(it.value(row) ?? "") : number(it.value(row), it.digits));
  const cell = (it, row) => h(`td.${it.digits == null ? "" : "number"}`, {}, it.show ? it.show(row) : text(it, row));
  const shownText = (it, row) => (it.show ? cell(it, row).textContent : text(it, row));
  const matching = searcher(
    (row) => columns.filter(isName).flatMap((it) => [it.also?.(row), it.show && shownText(it, row), text(it, row)].filter(Boolean)),
    (row) => columns.map((it) => shownText(it, row)),
  );

  function chosenRows() {
    const rows = matching(given.rows, search.value);
    if (!order) return rows;
    const key = order.column.rank ?? order.column.value;
    const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));
    // What is not known goes last, both ways.
    return rows
      .map((row) => [key(row), row])
      .sort(([a], [b]) => (a == null || b == null ? (a == null) - (b == null) : order.sign * compare(a, b)))
      .map(([, row]) => row);
  }

  function draw() {
    const rows = chosenRows();
    page = Math.max(0, Math.min(page, Math.ceil(rows.length / PAGE) - 1));
    const shown = rows.slice(page * PAGE, (page + 1) * PAGE);
    const kind = (it) => (it.digits == null ? "" : "number");
    const sorted = (it) => (it === order?.column ? (order.sign > 0 ? "ascending" : "descending") : null);
    const heading = (it, i) => h(`th.${kind(it)}`, { "aria-sort": sorted(it), title: it.hint }, h("button", { type: "button", "data-column": i }, it.title));
    const line = (row) => h("tr", attributes(row), columns.map((it) => cell(it, row)));
    const nothing = h("tr", {}, h("td.empty", { colspan: columns.length }, given.rows.length > 0 ? "No row matches." : given.empty));
    patch(body, [h("thead", {}, h("tr", {}, columns.map(heading))), h("tbody", {}, shown.length > 0 ? shown.map(line) : nothing)]);
    const turn = (step, label, possible) => h("button.pill", { type: "button", "data-turn": step, "aria-label": label, disabled: possible ? null : "" }, step < 0 ? "‹" : "›");
    patch(pager, rows.length > PAGE
      ? [turn(-1, "Previous page", page > 0), ` ${number(page * PAGE + 1)}–${number(page * PAGE + shown.length)} of ${number(rows.length)} `, turn(1, "Next page", (page + 1) * PAGE < rows.length)]
      : [`${number(rows.length)} ${rows.length === 1 ? "row" : "rows"}`]);
    patch(caption, [given.caption]);
  }

  function turnTo(next) {
    page = next;
    scroller.scrollTop = 0;
    draw();
  }

  search.addEventListener("input", () => turnTo(0));
  save.addEventListener("click", () => {
    const stamp = Object.entries(given.stamp ?? {});
    const line = (row) => [...stamp.map(([, value]) => value), ...columns.map((it) => it.value(row))];
    download(given.fileName, [[...stamp.map(([name]) => name), ...columns.map((it) => it.title)], ...chosenRows().map(line)]);
  });
  element.addEventListener("click", ({ target }) => {
    const { column, turn } = target.closest("[data-column], [data-turn]")?.dataset ?? {};
    if (column != null) {
      const clicked = columns[column];
      const first = isName(clicked) ? 1 : -1;
      order = { column: clicked, sign: clicked === order?.column ? -order.sign : first };
      turnTo(0);
    } else if (turn != null) {
      turnTo(page + Number(turn));
    }
  });

  /** Takes rows, a caption, what to say if there are none, a file's name, and a stamp for each exported row. */
  return (next) => {
    given = next;
    columns = allColumns.filter((it) => !it.optional || next.rows.some((row) => it.value(row) != null && it.value(row) !== ""));
    draw();
  };
}
