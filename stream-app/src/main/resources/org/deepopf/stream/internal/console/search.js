// Finds rows by what the page shows of them, however its blanks and dashes are typed.

const plain = (text) => text.toLowerCase().replace(/[–−]/g, "-").replace(/\s+/g, " ").trim();

/** Returns a row's texts as one, and remembers that for as long as the row lives. */
function remembered(texts) {
  const known = new WeakMap();
  return (row) => known.get(row) ?? known.set(row, plain(texts(row).join(" "))).get(row);
}

/**
 * Returns the function that filters rows by a phrase. names(row) gives the texts that say what a row is, and
 * figures(row) all that it shows. Figures are searched only if no name matches, so that a bus's number finds the bus.
 */
export function searcher(names, figures) {
  const [named, shown] = [remembered(names), remembered(figures)];
  return (rows, typed) => {
    const phrase = plain(typed);
    if (!phrase) return rows;
    // "Unit 2" means that unit, and not the units 20 to 29 as well.
    const whole = /^\p{L}+ \d+$/u.test(phrase) && new RegExp(`${phrase}(?!\\d)`, "u");
    const tests = [(row) => whole && whole.test(named(row)), (row) => named(row).includes(phrase), (row) => shown(row).includes(phrase)];
    for (const test of tests) {
      const found = rows.filter(test);
      if (found.length > 0) return found;
    }
    return [];
  };
}
