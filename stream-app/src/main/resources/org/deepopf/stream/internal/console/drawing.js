// Buses and branches, drawn by Cytoscape and laid out by its fCoSE.
import { colour } from "./dom.js";
import { STATES, number, percent } from "./words.js";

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
    marks: steps.length === 0 ? [] : [steps[0], steps[steps.length >> 1], steps.at(-1)].map((cents) => cents / 100),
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
    node: { ...label, color: ink("muted"), width: "data(size)", height: "data(size)", "background-color": "data(fill)", "border-width": 1, "border-color": ink("muted"), "text-valign": "bottom", "text-margin-y": 2, "z-index-compare": "manual", "z-index": 3 },
    "node.generates": { shape: "round-rectangle" },
    "node.raise": { shape: "triangle" },
    "node.lower": { shape: "vee" },
    "node.raise, node.lower, node.trips": { ...plate, color: ink("text"), "border-width": 2, "border-color": ink("text"), "z-index": 5 },
    "node.trips": { "border-color": ink("second"), "border-style": "dashed", color: ink("second") },
    edge: { ...label, ...plate, width: "data(width)", "curve-style": "bezier", "control-point-step-size": 14, ...line("wire"), "z-index-compare": "manual", "z-index": 1 },
    "edge.open": { ...line("muted"), "line-style": "dotted", "z-index": 2 },
    "edge.accent": { ...line("accent"), "z-index": 2 },
    "edge.warn": { ...line("warn"), "z-index": 4 },
    "edge.bad": { ...line("bad"), "z-index": 4 },
    "edge.trips": { "line-style": "dashed", "z-index": 6, color: ink("second") },
    "edge.trips.plain": line("second"),
    "edge.chosen": { "underlay-color": ink("text"), "underlay-opacity": 0.16, "underlay-padding": 10, color: ink("text"), "z-index": 7 },
    "edge.forward": { "target-arrow-shape": "triangle" },
    "edge.backward": { "source-arrow-shape": "triangle" },
    "edge.lifted": { "text-margin-y": "data(lift)" },
  }).map(([selector, style]) => ({ selector, style }));
}

function node(bus, picture, scale, blank) {
  const helpers = picture.relief.filter((it) => it.bus === bus.bus);
  const marked = helpers.length > 0 || bus.trips;
  const label = [String(bus.bus), helpers.length > 0 && `unit ${helpers.map((it) => it.row).join(", ")}`, bus.trips && "if a unit here trips"];
  return {
    data: {
      id: `bus ${bus.bus}`,
      label: marked ? label.slice(1).filter(Boolean).join("\n") : label[0],
      marked,
      fill: bus.lmp == null ? blank : scale.of(bus.lmp),
      words: `Bus ${bus.bus}${bus.name && ` (${bus.name})`}${bus.lmp == null ? "" : `: ${number(bus.lmp, 2)} $/MWh`}`,
    },
    classes: [bus.generates && "generates", helpers.length > 0 && (helpers[0].raise ? "raise" : "lower"), bus.trips && "trips"],
  };
}

function edge(branch, { chosen }) {
  const limit = branch.way !== 0 ? chosen : branch.constraint;
  const tone = limit && limit.state !== "WITHIN" && STATES[branch.constraint?.state ?? limit.state].tone;
  let label = branch.open ? `${branch.row} out` : "";
  if (branch.way !== 0) label = `${branch.row} at ${percent(limit.loading)}`;
  else if (branch.trips) label = `if ${branch.row} trips`;
  else if (tone === "bad" || tone === "warn") label = `${tone === "bad" ? "‼" : "▲"} ${branch.row}`;
  return {
    data: {
      id: `branch ${branch.row}`,
      source: `bus ${branch.from}`,
      target: `bus ${branch.to}`,
      label,
      marked: true,
      weight: tone === "bad" ? 5 : tone || branch.way !== 0 ? 3.5 : branch.trips || branch.open ? 2.5 : 1.2,
      side: branch.way !== 0 ? -1 : 1,
      limit: branch.constraint?.id ?? null,
      words: `${branch.name}${branch.open ? ": out" : ""}${limit ? `: ${percent(limit.loading, 1)} ${limit.outage ? `after the loss of ${limit.outage}` : "now"}` : ""}`,
    },
    classes: [tone || "plain", branch.open && "open", branch.trips && "trips", (branch.trips || branch.way !== 0) && "lifted", branch.way !== 0 && "chosen", branch.way > 0 && "forward", branch.way < 0 && "backward"],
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

/** Returns the functions that draw a picture and fit it to its frame. A click on a branch reports its limit. */
export function drawing(element, onChoose) {
  const cy = cytoscape({ container: element, minZoom: 0.02, maxZoom: 2.5, boxSelectionEnabled: false, autounselectify: true });
  let wiring = "";
  let theme = "";

  /** Text and lines keep their size on the screen at any zoom. */
  function resize() {
    const px = parseFloat(getComputedStyle(document.documentElement).fontSize) / 13 / cy.zoom();
    const crowded = cy.zoom() < 0.45;
    cy.batch(() => {
      cy.nodes().forEach((it) => void it.data({ size: (it.data("marked") ? 16 : crowded ? 9 : 12) * px, font: (it.data("marked") ? 11 : crowded ? 0.01 : 9) * px }));
      cy.edges().forEach((it) => void it.data({ width: it.data("weight") * px, font: 11 * px, lift: 12 * it.data("side") * px }));
    });
  }

  function fit() {
    if (element.clientWidth === 0 || cy.nodes().empty()) return;
    cy.resize();
    const box = cy.nodes().boundingBox({ includeLabels: false });
    const zoom = Math.min(cy.maxZoom(), (cy.width() - 110) / box.w, (cy.height() - 60) / box.h);
    cy.viewport({ zoom, pan: { x: (cy.width() - zoom * (box.x1 + box.x2)) / 2, y: (cy.height() - zoom * (box.y1 + box.y2)) / 2 - 5 } });
  }

  cy.on("zoom", resize);
  cy.on("tap", "edge", ({ target }) => target.data("limit") && onChoose(target.data("limit")));
  cy.on("mouseover", "node, edge", ({ target }) => (element.title = target.data("words")));
  cy.on("mouseout", "node, edge", () => (element.title = ""));
  new ResizeObserver(fit).observe(element);

  function draw(picture) {
    const scale = priceScale(picture.buses);
    const blank = colour(element, "track");
    const elements = [...picture.buses.map((it) => node(it, picture, scale, blank)), ...picture.branches.map((it) => edge(it, picture))]
      .map(({ data, classes }) => ({ data: { size: 12, font: 10, width: 1, lift: 0, ...data }, classes: classes.filter(Boolean) }));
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

  return { draw, fit };
}
