// Builds elements. Strings only ever become text nodes, so no name or message can turn into markup.

let lastId = 0;

export const newId = () => `id-${++lastId}`;

/** `element("p.note", {role: "status", onclick}, "text", child)`. Attributes are optional. */
export function element(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  return furnish(document.createElement(tag), classes, rest);
}

export function svgElement(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, rest);
}

function furnish(node, classes, rest) {
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const name of classes) node.classList.add(name);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, rest);
}

/** Replaces a node's children. Lists are flattened, and null, undefined and false are left out. */
export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return node;
}

export function button(label, onclick, style = "", attributes = {}) {
  return element(`button${style}`, { type: "button", onclick, ...attributes }, label);
}

export function fold(title, children, open = false) {
  return element("details.fold", { open }, element("summary", title), children);
}

/** A table that scrolls sideways by itself. `numeric` tells which columns are set to the right. */
export function table(label, headings, rows, numeric) {
  const cells = (tag, row) => row.map((cell, i) => element(numeric(i) ? `${tag}.number` : tag, cell));
  return element(
    "div.scroller",
    { tabindex: 0, role: "group", "aria-label": label },
    element(
      "table",
      element("thead", element("tr", cells("th", headings))),
      element(
        "tbody",
        rows.map((row) => element("tr", cells("td", row))),
      ),
    ),
  );
}

/** Tells the form that a value changed other than by typing. */
export function edited(node) {
  node.dispatchEvent(new Event("input", { bubbles: true }));
}

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
