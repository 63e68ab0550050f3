// Building the page. Strings only ever become text nodes, so nothing from the wire is taken for markup.

export const $ = (selector) => document.querySelector(selector);

/** `el("p.note", { title: "x" }, "text", node)`. Children that are null or false are left out. */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  if (children[0]?.constructor === Object) Object.assign(node, children.shift());
  node.append(...children.flat().filter((child) => child !== null && child !== false));
  return node;
}

export const pairs = (entries) => entries.flatMap(([name, value]) => [el("dt", name), el("dd", value)]);

const keys = new WeakMap();

/** Show `items` in `parent`. Nodes whose key stays are not touched, so they keep focus and selection. */
export function reconcile(parent, items, keyOf, draw) {
  const wanted = new Set(items.map(keyOf));
  const kept = new Map();
  for (const node of [...parent.children]) {
    if (wanted.has(keys.get(node))) kept.set(keys.get(node), node);
    else node.remove();
  }
  let next = parent.firstElementChild;
  for (const item of items) {
    const node = kept.get(keyOf(item)) ?? draw(item);
    keys.set(node, keyOf(item));
    if (node === next) next = node.nextElementSibling;
    else parent.insertBefore(node, next);
  }
}

/** Draw `data` in `parent`, unless it is what is there. */
export function redraw(parent, data, draw) {
  const key = JSON.stringify(data);
  if (parent.dataset.shows === key) return;
  parent.dataset.shows = key;
  parent.replaceChildren(...draw(data));
}

/** Calls of the result run one after another, so that a slow answer never lands on a newer one. */
export function inTurn() {
  let last = Promise.resolve();
  return (work) => (last = last.then(work, work));
}

export function showTrouble(message) {
  $("#trouble span").textContent = message;
  $("#trouble").hidden = !message;
}

/** Listen for what the user does, and show why it failed, if it does. */
export function on(target, type, act) {
  (typeof target === "string" ? $(target) : target).addEventListener(type, async (event) => {
    if (type === "submit") event.preventDefault();
    showTrouble("");
    try {
      await act(event);
    } catch (error) {
      if (error.name !== "AbortError") showTrouble(error.message);
    }
  });
}
