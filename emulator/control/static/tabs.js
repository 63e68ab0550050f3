// Tabs, with the keys that tabs have everywhere.

import { recall, remember } from "./address.js";
import { on } from "./dom.js";

/** Calls `opened` with a panel's id when the user opens it. Returns a function that gives the open one's. */
export function setUpTabs(list, opened) {
  const tabs = [...list.children];
  const panelOf = (tab) => tab.getAttribute("aria-controls");
  let current;

  function select(chosen) {
    current = chosen;
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      document.getElementById(panelOf(tab)).hidden = tab !== chosen;
    }
  }

  for (const tab of tabs) {
    on(tab, "click", () => {
      select(tab);
      remember({ tab: tab === tabs[0] ? "" : panelOf(tab) });
      return opened(panelOf(tab));
    });
  }
  list.addEventListener("keydown", (event) => {
    const at = tabs.indexOf(current);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    tabs.at(to % tabs.length).focus();
    document.activeElement.click();
  });
  select(tabs.find((tab) => panelOf(tab) === recall("tab")) ?? tabs[0]);
  return () => panelOf(current);
}
