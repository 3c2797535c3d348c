// Polls the status once a second, and beside that fetches the open tab's data whenever it has changed.
import * as address from "./address.js";
import { aheadPanel } from "./ahead.js";
import { byId, h, patch } from "./dom.js";
import { explainPanel } from "./explain.js";
import { historyPanel } from "./history.js";
import { picturePanel } from "./picture.js";
import * as status from "./status.js";
import * as tables from "./tables.js";
import { look, moment, number } from "./words.js";

const POLL_MS = 1000;
const TIMEOUT_MS = 5000;
const TAB_TIMEOUT_MS = 25000;

const TABS = {
  picture: { title: "Grid", draw: picturePanel((limit) => choose({ limit }), (bus) => explain({ bus })) },
  ahead: { title: "Ahead", draw: aheadPanel() },
  units: { title: "Set-points", draw: tables.units },
  prices: { title: "Prices", draw: tables.prices },
  constraints: { title: "Constraints", draw: tables.constraints },
  controls: { title: "Controls", draw: tables.controls },
  explain: { title: "Explain", draw: explainPanel(explain) },
  history: { title: "History", draw: historyPanel((time) => choose({ time: String(time) })) },
  rejections: { title: "Rejections", draw: tables.rejections },
};

const known = (choice) => ({ ...choice, tab: Object.hasOwn(TABS, choice.tab) ? choice.tab : "picture" });
let chosen = known(address.read());
let state = null;
let heardAt = Date.now();
/** Why the server's last state is not to be trusted, or empty. */
let lost = "";
/** The open tab's data, with the choice and the revision that it is for, and in History the audit of a chosen time. */
let loaded = { answer: {} };
let loading = false;

async function get(path, query, timeout) {
  // A request may not be made to an address that holds a login.
  const url = new URL(`console/${path}?${new URLSearchParams(query)}`, location.origin + location.pathname);
  const response = await fetch(url, { signal: AbortSignal.timeout(timeout) });
  if (!response.ok) throw new Error(await response.text(), { cause: response.status });
  return response.json();
}

function drawStatus() {
  const banner = lost ? `✕ DISCONNECTED from DeepOPF. ${lost}` : state?.blindness ? `? ${state.blindness}` : "";
  patch(byId("banner"), [banner]);
  byId("banner").hidden = banner === "";
  if (!state) return;
  const shown = lost ? status.disconnected(state) : state;
  const grid = shown.grids.find((it) => it.id === shown.grid) ?? status.unknownGrid(shown);
  byId("verdict").className = look(grid.word, grid.critical).tone;
  document.body.classList.toggle("doubted", grid.doubted);
  document.title = `${lost ? "DISCONNECTED" : grid.word}${grid.switchedOff ? ` (${grid.switchedOff})` : ""} · ${grid.id} · DeepOPF`;
  const link = lost ? "○ Disconnected since" : !shown.doubts.every(status.isAboutData) || !shown.present ? "○ Not live ·" : shown.simulated ? "● Simulation ·" : "● Live ·";
  patch(byId("link"), [`${link} ${moment(shown.now, shown.now)}`, !banner && shown.lag != null && ` · lag ${number(shown.lag)}`]);
  patch(byId("verdict"), status.verdict(shown, grid));
  patch(byId("grids"), status.grids(shown));
  patch(byId("figures"), status.figures(shown));
  patch(byId("alarms"), status.alarms(shown));
  byId("work").hidden = byId("alarms").hidden = grid.unknown === true;
  drawTabs();
}

function drawTabs() {
  const { time, current } = loaded.answer;
  const behind = time != null && !chosen.time && (!current || (state.present && time !== state.present.time));
  const tab = ([id, { title }]) =>
    h("button", { type: "button", role: "tab", "data-tab": id, "aria-selected": id === chosen.tab }, title, id === "rejections" && state.rejections > 0 && h("small", {}, ` ${state.rejections}`));
  patch(byId("tabs"), [Object.entries(TABS).map(tab), behind && h("small.key", {}, `Showing ${moment(time, state.present?.time)}, while the present loads`)]);
}

function say(id, ...content) {
  patch(byId(id), content);
  byId(id).hidden = !byId(id).hasChildNodes();
}

const UNPRICED = "It shows which limits are reached or near, but not which of them bind, what they are worth, or why a unit stands between its bounds.";

function drawTab() {
  const { answer, audit } = loaded;
  const back = h("button.pill", { type: "button", "data-time": "" }, "Show the present");
  say("moment", chosen.time && chosen.tab !== "rejections" && [h("span", {}, `Below is the snapshot of ${moment(/^-?\d+$/.test(chosen.time) ? Number(chosen.time) : chosen.time)}. It does not follow the present.`), back]);
  say("notice", [answer.problem, answer.note].filter(Boolean).join(" "));
  say("approximate", !["prices", "controls", "explain"].includes(chosen.tab) && answer.unpriced && (answer.approximate
    ? [h("b", {}, "This result is approximate. "), `${UNPRICED} Run with --max-gap 0 for those.`]
    : [h("b", {}, "This result has no prices. "), UNPRICED]));
  Object.keys(TABS).forEach((id) => (byId(id).hidden = id !== chosen.tab));
  drawTabs();
  TABS[chosen.tab].draw(answer, state, audit);
}

/** A slow table never holds up the status, and one that fails says so in place of its rows. */
async function loadTab() {
  const { tab, ...query } = chosen;
  // The present moves on with the clock too, when a snapshot's time comes.
  const [choice, revision] = [JSON.stringify(chosen), `${state.revision} ${state.present?.time}`];
  if (loading || query.grid !== state.grid || (loaded.choice === choice && loaded.revision === revision)) return;
  loading = true;
  const [answer, audit] = await Promise.all([
    get(tab, query, TAB_TIMEOUT_MS).catch((e) => ({ problem: `This cannot be loaded. ${e.message}`, current: false })),
    tab === "history" && query.time ? get("audit", query, TIMEOUT_MS).catch((e) => ({ problem: e.message })) : null,
  ]);
  loading = false;
  if (choice !== JSON.stringify(chosen)) return loadTab();
  loaded = { choice, revision: answer.current === false ? null : revision, answer, audit };
  drawTab();
}

function choose(changes) {
  address.push({ ...chosen, ...changes });
  follow();
}

function explain(subject) {
  choose({ tab: "explain", bus: "", unit: "", ...subject });
}

/** Shows what the address says. Nothing of another grid, tab, bus, unit or time stays while that loads. */
function follow() {
  const before = chosen;
  chosen = known(address.read());
  const same = (part) => before[part] === chosen[part];
  if (state && !(same("grid") && same("tab") && same("bus") && same("unit") && (same("time") || chosen.tab === "history"))) {
    loaded = { answer: {} };
    drawTab();
  }
  if (chosen.grid === state?.grid) loadTab();
  else refresh();
}

async function refresh() {
  const asked = chosen.grid;
  try {
    const answer = await get("state", { grid: asked }, TIMEOUT_MS);
    if (asked !== chosen.grid) return;
    if (asked === "") address.replace((chosen = { ...chosen, grid: answer.grid }));
    const first = state == null;
    [state, heardAt, lost] = [answer, Date.now(), ""];
    drawStatus();
    if (first) drawTab();
    loadTab();
  } catch (error) {
    // A page that cannot be drawn is as untrustworthy as one that gets no data.
    console.warn(error);
    lost = error.cause ? error.message : "It tries again each second.";
    drawStatus();
  }
}

document.addEventListener("click", ({ target }) => {
  const choice = target.closest("[data-grid], [data-tab], [data-limit], [data-time], [data-bus], [data-unit]")?.dataset;
  if (choice?.grid != null) choose({ grid: choice.grid, limit: "", time: "", bus: "", unit: "" });
  else if (choice?.bus ?? choice?.unit) explain({ ...choice });
  else if (choice) choose({ ...(choice.limit != null && { tab: "picture" }), ...choice });
});
addEventListener("popstate", follow);
addEventListener("themechange", () => state && drawTab());

/** A browser stops the timers of a hidden tab and of a machine that sleeps. */
function distrustIfAsleep() {
  if (state && !lost && Date.now() - heardAt > TIMEOUT_MS + POLL_MS) {
    lost = "The page was asleep.";
    drawStatus();
  }
}
document.addEventListener("visibilitychange", distrustIfAsleep);
addEventListener("pageshow", distrustIfAsleep);

for (;;) {
  distrustIfAsleep();
  await refresh();
  await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}
