// What the page shows is kept in its address, so that a reload or a link brings it back.

import { on } from "./dom.js";

export const recall = (key) => new URL(location).searchParams.get(key) ?? "";

export function remember(values) {
  const url = new URL(location);
  for (const [key, value] of Object.entries(values)) {
    if (value) url.searchParams.set(key, value);
    else url.searchParams.delete(key);
  }
  history.replaceState(null, "", url);
}

const TYPING_MS = 200;

/** Fills `form` from the address and keeps it there. `changed` is called once the typing pauses. */
export function keepFilters(form, prefix, changed) {
  let timer;
  const isBox = (field) => field.type === "checkbox";
  const fields = [...form.elements].filter((field) => field.name);
  const restore = () => {
    for (const field of fields) {
      if (isBox(field)) field.checked = Boolean(recall(prefix + field.name));
      else field.value = recall(prefix + field.name);
    }
  };
  restore();
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    const valueOf = (field) => (isBox(field) && !field.checked ? "" : field.value);
    remember(Object.fromEntries(fields.map((field) => [prefix + field.name, valueOf(field)])));
    clearTimeout(timer);
    timer = setTimeout(() => form.dispatchEvent(new Event("filtered")), TYPING_MS);
  });
  on(form, "filtered", changed);
  return restore;
}
