// What the operator has chosen lives in the page's address, so that it can be sent to another, and Back undoes it.

const PARTS = ["grid", "tab", "limit", "time", "bus", "unit"];

/** Returns the choice. What is not chosen is empty, and an empty time is the present. */
export function read() {
  const query = new URLSearchParams(location.search);
  return Object.fromEntries(PARTS.map((it) => [it, query.get(it) ?? ""]));
}

const search = (choice) => `?${new URLSearchParams(PARTS.filter((it) => choice[it]).map((it) => [it, choice[it]]))}`;

/** Makes a choice a step that Back undoes, unless it changes nothing. */
export function push(choice) {
  if (search(choice) !== location.search) history.pushState(null, "", search(choice));
}

export const replace = (choice) => history.replaceState(null, "", search(choice));
