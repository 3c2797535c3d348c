// All content reaches the page through these functions, as text nodes. None of it is parsed as HTML.

export const byId = (id) => document.getElementById(id);

/** Builds an element from "tag.class.class", its attributes and its children. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null) set(element, name, value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child != null && child !== false && child !== "");

/** Gives a parent new children, keeping the nodes it can, and with them focus, scrolling and what is unfolded. */
export function patch(parent, content) {
  const children = present(content).map((it) => (it instanceof Node ? it : document.createTextNode(it)));
  children.forEach((next, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(next);
    else if (old.nodeName !== next.nodeName) old.replaceWith(next);
    else if (old.nodeType === Node.TEXT_NODE) {
      if (old.data !== next.data) old.data = next.data;
    } else {
      for (const { name } of [...old.attributes]) {
        if (!next.hasAttribute(name) && name !== "open") old.removeAttribute(name);
      }
      for (const { name, value } of next.attributes) {
        if (old.getAttribute(name) !== value) set(old, name, value);
      }
      patch(old, [...next.childNodes]);
    }
  });
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
}

function set(element, name, value) {
  // The page's content security policy allows styles only through the object model.
  if (name === "style") element.style.cssText = value;
  else element.setAttribute(name, value);
}

/** A canvas cannot read the page's variables, so they are resolved through an element. */
export function colour(element, name) {
  element.style.color = `var(--${name})`;
  return getComputedStyle(element).color;
}
