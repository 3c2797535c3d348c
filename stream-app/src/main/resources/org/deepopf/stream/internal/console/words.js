// Numbers, times and states, in words.

const formats = new Map();

/** A value that is not known is a dash. */
export function number(value, digits = 0, sign = "negative") {
  const key = digits + sign;
  if (!formats.has(key)) {
    formats.set(key, new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: sign }));
  }
  return value == null ? "–" : formats.get(key).format(value);
}
export const signed = (value, digits) => number(value, digits, "exceptZero");
export const percent = (fraction, digits = 0) => `${number(100 * fraction, digits)}\u00a0%`;
/** A flow that is just over or under its limit is not rounded to it. */
export const loading = (fraction) => percent(fraction, Math.abs(fraction - 1) >= 0.0005 && Math.abs(fraction - 1) < 0.005 ? 1 : 0);
export const mw = (value) => `${number(value, Math.abs(value) < 0.1 && value !== 0 ? 4 : 1)}\u00a0MW`;
export const plural = (count, one, many) => `${number(count)} ${count === 1 ? one : many}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const micros = (us) => (us < 1e3 ? `${number(us)} µs` : us < 1e6 ? `${number(us / 1e3, 1)} ms` : span(us / 1e3));
export const gap = (bound) => (bound == null ? "none" : bound <= 1e-9 ? "exact" : `≤\u00a0${percent(Math.ceil(bound * 1e5) / 1e5, 3)}`);

export function span(ms) {
  if (ms < 120e3) return `${number(ms / 1e3)} s`;
  if (ms < 7200e3) return `${number(ms / 60e3)} min`;
  return ms < 172800e3 ? `${number(ms / 3600e3)} h` : `${number(ms / 86400e3)} days`;
}

const zoneName = new Intl.DateTimeFormat("en-US", { timeZoneName: "short" });

/** An event may hold a time that no Date can. */
const isDate = (time) => typeof time === "number" && Math.abs(time) < 8e15;
export const iso = (time) => (time == null ? "" : isDate(time) ? new Date(time).toISOString() : String(time));

/**
 * Returns a time as the browser's zone has it, and then in UTC unless that is the same. The date is
 * left out if it is that of the reference.
 */
export function moment(time, reference) {
  if (!isDate(time)) return String(time);
  const offset = new Date(time).getTimezoneOffset();
  const [day, clock] = iso(time - 60e3 * offset).slice(0, -5).split("T");
  const sameDay = reference != null && new Date(reference).toDateString() === new Date(time).toDateString();
  const local = sameDay ? clock : `${day} ${clock}`;
  if (offset === 0) return `${local}\u00a0UTC`;
  const [utcDay, utcClock] = iso(time).slice(0, -5).split("T");
  const zone = zoneName.formatToParts(time).find((it) => it.type === "timeZoneName").value;
  return `${local}\u00a0${zone} (${sameDay || utcDay === day ? "" : `${utcDay} `}${utcClock}\u00a0UTC)`;
}

/** Returns the symbol and the tone of a status. Only an all-clear is green. */
export function look(word, overloadedNow) {
  if (word === "SECURE") return { symbol: "✓", tone: "good" };
  if (word === "UNBALANCED") return { symbol: "✕", tone: "bad" };
  if (word === "OVERLOADED") return overloadedNow ? { symbol: "‼", tone: "bad" } : { symbol: "▲", tone: "warn" };
  if (word === "WARNING AHEAD") return { symbol: "▲", tone: "warn" };
  return { symbol: word === "WAITING" ? "…" : "?", tone: "muted" };
}

/** How a flow stands to its limit, the gravest first. */
export const STATES = {
  OVERLOADED_NOW: { words: "‼ Overloaded now", tone: "bad" },
  OVERLOADED_AFTER_OUTAGE: { words: "▲ After outage", tone: "warn" },
  BINDING: { words: "◆ Binding", tone: "accent" },
  AT_LIMIT: { words: "◈ At its limit", tone: "accent" },
  NEAR_LIMIT: { words: "◇ Near its limit", tone: "accent" },
  WITHIN: { words: "Within", tone: "muted" },
};
