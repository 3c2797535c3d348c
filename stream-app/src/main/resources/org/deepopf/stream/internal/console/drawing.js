// Buses and branches, drawn by Cytoscape and laid out by its fCoSE.
import { colour } from "./dom.js";
import { STATES, loading, number, percent } from "./words.js";

/** From cheap to dear. The steps differ in lightness too, for those who see no colour. */
const RAMP = [[44, 79, 190], [31, 158, 190], [150, 210, 170], [250, 226, 110]];

/** One price with a penalty in it would leave all the others one colour, so colours go by rank. */
export function priceScale(buses) {
  const steps = [...new Set(buses.filter((it) => it.lmp != null).map((it) => Math.round(100 * it.lmp)))].sort((a, b) => a - b);
  const rank = new Map(steps.map((cents, i) => [cents, steps.length > 1 ? i / (steps.length - 1) : 0.5]));
  const at = (share) => {
    const step = Math.min(RAMP.length - 2, Math.floor(share * (RAMP.length - 1)));
    const part = share * (RAMP.length - 1) - step;
    return `rgb(${RAMP[step].map((low, i) => Math.round(low + part * (RAMP[step + 1][i] - low)))})`;
  };
  return {
    marks: (steps.length < 3 ? steps : [steps[0], steps[steps.length >> 1], steps.at(-1)]).map((cents) => cents / 100),
    gradient: steps.length > 1 ? `linear-gradient(to right, ${RAMP.map((it) => `rgb(${it})`)})` : at(0.5),
    of: (lmp) => at(rank.get(Math.round(100 * lmp))),
  };
}

function stylesheet(element) {
  const ink = (name) => colour(element, name);
  const label = {
    label: "data(label)", color: ink("text"), "font-family": getComputedStyle(element).fontFamily, "font-size": "data(font)", "text-wrap": "wrap",
  };
  const plate = { "text-background-color": ink("card"), "text-background-opacity": 0.9, "text-background-padding": 2, "text-background-shape": "roundrectangle", "font-weight": 600 };
  const line = (name) => ({ "line-color": ink(name), "target-arrow-color": ink(name), "source-arrow-color": ink(name), color: ink(name) });
  return Object.entries({
    node: { ...label, color: ink("muted"), width: "data(size)", height: "data(size)", "background-color": "data(fill)", "border-width": "data(px)", "border-color": ink("muted"), "text-valign": "bottom", "text-margin-y": 2, "z-index-compare": "manual", "z-index": 3 },
    "node.generates": { shape: "round-rectangle" },
    "node.raise": { shape: "triangle" },
    "node.lower": { shape: "vee" },
    "node.raise, node.lower, node.trips": { ...plate, color: ink("text"), "border-color": ink("text"), "z-index": 5 },
    "node.trips": { "border-color": ink("second"), "border-style": "dashed", color: ink("second") },
    edge: { ...label, ...plate, width: "data(width)", "curve-style": "bezier", "control-point-step-size": 14, "text-margin-x": "data(dx)", "text-margin-y": "data(dy)", ...line("wire"), "z-index-compare": "manual", "z-index": 1 },
    "edge.unmonitored": { color: ink("text") },
    "edge.open": { ...line("muted"), "line-style": "dotted", "z-index": 2 },
    "edge.accent": { ...line("accent"), "z-index": 2 },
    "edge.warn": { ...line("warn"), "z-index": 4 },
    "edge.bad": { ...line("bad"), "z-index": 4 },
    "edge.trips": { "line-style": "dashed", "z-index": 6, color: ink("second") },
    "edge.trips.plain, edge.causes.plain": { ...line("second"), "line-style": "dashed" },
    "edge.chosen": { "underlay-color": ink("text"), "underlay-opacity": 0.16, "underlay-padding": "data(halo)", color: ink("text"), "z-index": 7 },
    "edge.forward": { "target-arrow-shape": "triangle" },
    "edge.backward": { "source-arrow-shape": "triangle" },
  }).map(([selector, style]) => ({ selector, style }));
}

function node(bus, picture, scale, blank) {
  const helpers = picture.relief.filter((it) => it.bus === bus.bus);
  const marked = helpers.length > 0 || bus.trips;
  const units = helpers.length > 1 ? `${helpers.length} units at ${bus.bus}` : helpers.length === 1 && `unit ${helpers[0].row}`;
  return {
    data: {
      id: `bus ${bus.bus}`,
      label: marked ? [units, bus.trips && "if a unit here trips"].filter(Boolean).join("\n") : String(bus.bus),
      bus: String(bus.bus),
      marked,
      fill: bus.lmp == null ? blank : scale.of(bus.lmp),
      words: `Bus ${bus.bus}${bus.name && ` (${bus.name})`}${bus.lmp == null ? "" : `: ${number(bus.lmp, 2)} $/MWh`}`,
    },
    classes: [bus.generates && "generates", helpers.length > 0 && (helpers[0].raise ? "raise" : "lower"), bus.trips && "trips"],
  };
}

const shortened = (name) => (name.length > 24 ? `${name.slice(0, 23)}…` : name);

function edge(branch, { chosen }) {
  const limit = branch.way !== 0 ? chosen : branch.constraint;
  const tone = limit && limit.state !== "WITHIN" && STATES[branch.constraint?.state ?? limit.state].tone;
  const holder = !limit || limit.name.startsWith("branch") ? branch.row : shortened(limit.name.replace(/^constraint /, ""));
  let label = branch.open ? `${branch.row} out` : branch.unmonitored ? `${branch.row} not monitored` : "";
  if (branch.way !== 0) label = `${holder} at ${loading(limit.loading)}`;
  else if (branch.trips) label = `if ${branch.row} trips`;
  else if (tone) label = `${STATES[limit.state].words[0]} ${holder} ${branch.outage ? `if ${branch.outage.replace(/^branch /, "")}` : "now"}`;
  return {
    data: {
      id: `branch ${branch.row}`,
      source: `bus ${branch.from}`,
      target: `bus ${branch.to}`,
      label,
      size: branch.way !== 0 || branch.trips ? 11.5 : 9.5,
      weight: tone === "bad" ? 5 : tone || branch.way !== 0 ? 3.5 : branch.trips || branch.open ? 2.5 : branch.causes ? 1.6 : 1.2,
      limit: branch.constraint?.id ?? null,
      words: `${branch.name}${branch.open ? ": out" : branch.unmonitored ? ": not monitored" : ""}${limit ? `: ${holder === branch.row ? "" : `${limit.name} at `}${percent(limit.loading, 1)} ${limit.outage ? `after the loss of ${limit.outage}` : "now"}` : ""}`,
    },
    classes: [tone || "plain", branch.open && "open", branch.unmonitored && "unmonitored", branch.causes && "causes", branch.trips && "trips", branch.way !== 0 && "chosen", branch.way > 0 && "forward", branch.way < 0 && "backward"],
  };
}

/** fCoSE draws on Math.random. With a seed, every screen in a room shows the same picture. */
function seeded(work) {
  const random = Math.random;
  let seed = 1;
  Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  try {
    work();
  } finally {
    Math.random = random;
  }
}

/** Turns the layout so that its longest extent lies across, and stretches it towards the frame's shape. */
function spread(cy) {
  const points = cy.nodes().map((it) => ({ ...it.position() }));
  const mean = (of) => points.reduce((sum, it) => sum + of(it), 0) / points.length;
  const [x, y] = [mean((it) => it.x), mean((it) => it.y)];
  const angle = Math.atan2(2 * mean((it) => (it.x - x) * (it.y - y)), mean((it) => (it.x - x) ** 2 - (it.y - y) ** 2)) / 2;
  const turned = points.map((it) => ({ x: it.x * Math.cos(angle) + it.y * Math.sin(angle), y: it.y * Math.cos(angle) - it.x * Math.sin(angle) }));
  const extent = (axis) => Math.max(...turned.map((it) => it[axis])) - Math.min(...turned.map((it) => it[axis])) || 1;
  const stretch = Math.max(0.6, Math.min(1.8, (cy.width() / cy.height()) * (extent("y") / extent("x"))));
  cy.nodes().positions((_, i) => ({ x: stretch * turned[i].x, y: turned[i].y }));
}

/** Puts each branch's label on that side of it where it covers least, the largest labels first. */
function placeLabels(cy, px) {
  const box = ({ x, y }, text, size) => ({ x, y, w: 0.3 * size * text.length + 2 * px, h: 0.65 * size });
  const taken = cy.nodes().toArray().flatMap((it) => {
    const { x, y } = it.position();
    const { size, font, label, marked } = it.data();
    return [{ x, y, w: size / 2, h: size / 2 }, ...(marked ? [box({ x, y: y + size / 2 + font * 0.7 }, label, font)] : [])];
  });
  const frame = cy.extent();
  const cutOff = (a) => 10 * a.h * (Math.max(0, frame.x1 - a.x + a.w) + Math.max(0, a.x + a.w - frame.x2));
  const covered = (a) => taken.reduce((sum, b) => sum + Math.max(0, a.w + b.w - Math.abs(a.x - b.x)) * Math.max(0, a.h + b.h - Math.abs(a.y - b.y)), cutOff(a));
  for (const it of cy.edges("[?label]").sort((a, b) => b.data("size") - a.data("size")).toArray()) {
    const [from, to] = [it.source().position(), it.target().position()];
    const at = box({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }, it.data("label"), it.data("size") * px);
    const [across, up] = [at.w + 5 * px, at.h + 5 * px];
    const [flat, steep] = [[[0, -up], [0, up]], [[across, 0], [-across, 0]]];
    const sides = Math.abs(to.x - from.x) > Math.abs(to.y - from.y) ? [...flat, [0, -1.7 * up], [0, 1.7 * up]] : [...steep, [0, 0]];
    const best = sides.map(([dx, dy]) => ({ ...at, x: at.x + dx, y: at.y + dy, dx, dy })).reduce((a, b) => (covered(b) < covered(a) ? b : a));
    taken.push(best);
    it.data({ dx: best.dx, dy: best.dy });
  }
}

/** Returns the functions that draw a picture, fit it to its frame and copy it. A click on a branch reports its limit, and one on a bus its number. */
export function drawing(element, onChoose, onBus) {
  const cy = cytoscape({ container: element, minZoom: 0.02, maxZoom: 2.5, boxSelectionEnabled: false, autounselectify: true });
  let wiring = "";
  let theme = "";

  /** Text and lines keep their size on the screen at any zoom. */
  function resize() {
    const px = parseFloat(getComputedStyle(document.documentElement).fontSize) / 13 / cy.zoom();
    const crowded = cy.zoom() < 0.45;
    cy.batch(() => {
      cy.nodes().forEach((it) => void it.data({ px, size: (it.data("marked") ? 17 : crowded ? 9 : 12) * px, font: (it.data("marked") ? 11 : crowded ? 0.01 : 9) * px }));
      cy.edges().forEach((it) => void it.data({ halo: 7 * px, width: it.data("weight") * px, font: it.data("size") * px }));
      placeLabels(cy, px);
    });
  }

  function fit() {
    if (element.clientWidth === 0 || cy.nodes().empty()) return;
    cy.resize();
    const box = cy.nodes().boundingBox({ includeLabels: false });
    const zoom = Math.min(cy.maxZoom(), (cy.width() - Math.min(110, cy.width() / 6)) / box.w, (cy.height() - 60) / box.h);
    cy.viewport({ zoom, pan: { x: (cy.width() - zoom * (box.x1 + box.x2)) / 2, y: (cy.height() - zoom * (box.y1 + box.y2)) / 2 - 5 } });
    resize();
  }

  cy.on("zoom", resize);
  cy.on("tap", "edge", ({ target }) => target.data("limit") && onChoose(target.data("limit")));
  cy.on("tap", "node", ({ target }) => onBus(target.data("bus")));
  cy.on("mouseover", "node, edge", ({ target }) => (element.title = target.data("words")));
  cy.on("mouseout", "node, edge", () => (element.title = ""));
  new ResizeObserver(fit).observe(element);

  function draw(picture) {
    const scale = priceScale(picture.buses);
    const blank = colour(element, "track");
    const elements = [...picture.buses.map((it) => node(it, picture, scale, blank)), ...picture.branches.map((it) => edge(it, picture))]
      .map(({ data, classes }) => ({ data: { px: 1, halo: 1, size: 12, font: 10, width: 1, dx: 0, dy: 0, ...data }, classes: classes.filter(Boolean) }));
    if (theme !== (theme = blank)) cy.style(stylesheet(element));
    // Buses keep their places for as long as the same ones are drawn.
    if (wiring === (wiring = elements.map(({ data }) => `${data.id}${data.source}${data.target}`).join())) {
      cy.batch(() => elements.forEach(({ data: { id, source, target, ...data }, classes }) => cy.getElementById(id).data(data).classes(classes)));
    } else {
      cy.elements().remove();
      cy.add(elements);
      if (picture.buses.length > 0) {
        cy.resize();
        seeded(() => cy.layout({ name: "fcose", animate: false, fit: false, idealEdgeLength: 45, nodeRepulsion: 9000, numIter: 1500 }).run());
        spread(cy);
        fit();
      }
    }
    resize();
  }

  /** Cytoscape draws with the next frame, which printing does not wait for. So paper gets a copy. */
  function copyTo(canvas) {
    const SHARPNESS = 2;
    [canvas.width, canvas.height] = [SHARPNESS * cy.width(), SHARPNESS * cy.height()];
    const { x, y } = cy.pan();
    cy.renderTo(canvas.getContext("2d"), SHARPNESS * cy.zoom(), { x: SHARPNESS * x, y: SHARPNESS * y }, 1);
  }

  return { draw, fit, copyTo };
}
