// Polls the status once a second, and beside that fetches the open tab's data whenever it has changed.
import { byId, h, patch } from "./dom.js";
import { historyPanel } from "./history.js";
import { picturePanel } from "./picture.js";
import * as status from "./status.js";
import * as tables from "./tables.js";
import { look, moment, number } from "./words.js";

const POLL_MS = 1000;
const TIMEOUT_MS = 5000;
const TAB_TIMEOUT_MS = 25000;

const TABS = {
  picture: { title: "Grid", draw: picturePanel((limit) => choose({ limit })) },
  units: { title: "Set-points", draw: tables.units },
  prices: { title: "Prices", draw: tables.prices },
  constraints: { title: "Constraints", draw: tables.constraints },
  history: { title: "History", draw: historyPanel(pin) },
  rejections: { title: "Rejections", draw: tables.rejections },
};

const address = new URLSearchParams(location.search);
/** What the operator has chosen. The address holds it too, so that it can be sent to another. */
const chosen = { grid: address.get("grid") ?? "", tab: Object.hasOwn(TABS, address.get("tab")) ? address.get("tab") : "picture", limit: address.get("limit") ?? "" };
let state = null;
let heardAt = Date.now();
/** Why the server's last state is not to be trusted, or empty. */
let lost = "";
/** The audit of a past snapshot that is shown, or null to follow the newest. */
let pinned = null;
/** The open tab's data, with the choice and the revision that it is for. */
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
  const grid = shown.grids.find((it) => it.id === shown.grid);
  byId("verdict").className = look(grid.word, grid.critical).tone;
  document.body.classList.toggle("doubted", grid.doubted);
  document.title = `${lost ? "DISCONNECTED" : grid.word} · ${grid.id} · DeepOPF`;
  const link = lost ? "○ Disconnected since" : grid.doubted || !shown.newest ? "○ Not live ·" : shown.simulated ? "● Simulation ·" : "● Live ·";
  patch(byId("link"), [`${link} ${moment(shown.now, shown.now)}`, !banner && shown.lag != null && ` · lag ${number(shown.lag)}`]);
  patch(byId("verdict"), status.verdict(shown, grid));
  patch(byId("grids"), status.grids(shown));
  patch(byId("figures"), status.figures(shown));
  patch(byId("alarms"), status.alarms(shown));
  drawTabs();
}

function drawTabs() {
  const { time, current } = loaded.answer;
  const behind = time != null && (!current || (state.newest && time !== state.newest.time));
  const tab = ([id, { title }]) =>
    h("button", { type: "button", role: "tab", "data-tab": id, "aria-selected": id === chosen.tab }, title, id === "rejections" && state.rejections > 0 && h("small", {}, ` ${state.rejections}`));
  patch(byId("tabs"), [Object.entries(TABS).map(tab), behind && h("small.key", {}, `Showing ${moment(time, state.newest?.time)}, while the newest loads`)]);
}

function drawTab() {
  const { answer } = loaded;
  const notice = [answer.problem, answer.note].filter(Boolean);
  patch(byId("notice"), [notice.join(" ")]);
  byId("notice").hidden = notice.length === 0;
  Object.keys(TABS).forEach((id) => (byId(id).hidden = id !== chosen.tab));
  drawTabs();
  TABS[chosen.tab].draw(answer, state, pinned);
}

/** A slow table never holds up the status, and one that fails says so in place of its rows. */
async function loadTab() {
  const query = { grid: state.grid, limit: chosen.limit };
  const wanted = () => JSON.stringify([chosen.tab, state.grid, chosen.limit]);
  const [choice, revision] = [wanted(), state.revision];
  if (loading || (loaded.choice === choice && loaded.revision === revision)) return;
  loading = true;
  const answer = await get(chosen.tab, query, TAB_TIMEOUT_MS).catch((e) => ({ problem: `This cannot be loaded. ${e.message}`, current: false }));
  loading = false;
  if (choice !== wanted()) return loadTab();
  loaded = { choice, revision: answer.current === false ? null : revision, answer };
  drawTab();
}

async function pin(time) {
  const query = { grid: state.grid, time };
  pinned = time === "" ? null : await get("audit", query, TIMEOUT_MS).catch((e) => ({ time: Number(time), problem: e.message }));
  drawTab();
}

function choose(changes) {
  const elsewhere = (changes.tab ?? chosen.tab) !== chosen.tab;
  Object.assign(chosen, changes);
  history.replaceState(null, "", `?${new URLSearchParams(Object.entries(chosen).filter(([, value]) => value))}`);
  if (elsewhere) {
    loaded = { answer: {} };
    drawTab();
  }
  if (changes.grid == null) loadTab();
  else refresh();
}

async function refresh() {
  const asked = chosen.grid;
  try {
    const answer = await get("state", { grid: asked }, TIMEOUT_MS);
    if (asked !== chosen.grid) return;
    const otherGrid = answer.grid !== state?.grid;
    [state, heardAt, lost] = [answer, Date.now(), ""];
    drawStatus();
    if (otherGrid) {
      [pinned, loaded] = [null, { answer: {} }];
      drawTab();
    }
    loadTab();
  } catch (error) {
    // A page that cannot be drawn is as untrustworthy as one that gets no data.
    console.warn(error);
    lost = error.cause ? error.message : "It tries again each second.";
    drawStatus();
  }
}

document.addEventListener("click", ({ target }) => {
  const { grid, tab, limit, time } = target.closest("[data-grid], [data-tab], [data-limit], [data-time]")?.dataset ?? {};
  if (grid != null) choose({ grid, limit: "" });
  else if (tab != null) choose({ tab });
  else if (limit != null) choose({ tab: "picture", limit });
  else if (time != null) pin(time);
});

byId("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = dark ? "light" : "dark";
  if (state) drawTab();
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => state && drawTab());

/** A browser stops the timers of a hidden tab and of a machine that sleeps. */
function distrustIfAsleep() {
  if (state && !lost && Date.now() - heardAt > TIMEOUT_MS + POLL_MS) {
    lost = "The page was asleep.";
    drawStatus();
  }
}
document.addEventListener("visibilitychange", distrustIfAsleep);

for (;;) {
  distrustIfAsleep();
  await refresh();
  await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}
