// Follows one printer: waits for the server to tell of a change, then refreshes what is in sight.

import { recall, remember } from "./address.js";
import * as api from "./api.js";
import * as conversation from "./conversation.js";
import * as documents from "./documents.js";
import { $, el, on, redraw, showTrouble } from "./dom.js";
import * as paper from "./paper.js";
import * as standing from "./standing.js";
import * as switches from "./switches.js";
import { setUpTabs } from "./tabs.js";
import * as totals from "./totals.js";
import * as viewer from "./viewer.js";
import * as wire from "./wire.js";

const REST_MS = 120; // between two refreshes, however busy the line is
const RETRY_MS = 1500;
const UNSEEN = { revision: "", run: "" };
const tabs = { conversation, wire, documents, totals };
let printer = null;
let seen = UNSEEN;

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const openTab = setUpTabs($("[role=tablist]"), (name) => printer && tabs[name].refresh(printer));

function showLink(text, kind) {
  if ($("#link").textContent !== text) Object.assign($("#link"), { textContent: text, className: kind });
}

async function choosePrinter() {
  const all = await api.listPrinters();
  const { name } = all.find((one) => one.name === recall("printer")) ?? all[0];
  const names = all.map((one) => one.name);
  redraw($("#printer"), names, () => names.map((one) => el("option", { value: one }, one)));
  Object.assign($("#printer"), { value: name, hidden: all.length < 2 });
  api.usePrinter(name);
}

async function refresh(afresh) {
  const now = await api.get("");
  if (afresh) for (const view of [paper, switches, viewer, ...Object.values(tabs)]) view.clear();
  printer = now;
  $("main").hidden = false;
  standing.refresh(printer);
  await Promise.all([paper, switches, tabs[openTab()]].map((view) => view.refresh(printer)));
}

async function follow(stopped) {
  let chosen = false;
  while (!stopped.aborted) {
    try {
      if (!chosen) await choosePrinter();
      // A quiet printer is asked once a minute, when its clock turns.
      const wait = chosen ? 60 - Number(seen.clock.slice(17, 19)) : 0;
      const change = await api.get("/changes", { since: seen.revision, wait });
      if (change.revision !== seen.revision) await refresh(change.run !== seen.run);
      switches.showClock(change.clock);
      [seen, chosen] = [change, true];
      showLink("Live", "good");
      await pause(REST_MS);
    } catch (error) {
      if (stopped.aborted) return;
      if (error.status === 401) return askForToken(error.message);
      chosen = false;
      showLink(error.status ? error.message : "No server. Trying again", "bad");
      await pause(RETRY_MS);
    }
  }
}

/** A hidden tab lets go of its connection, because a browser has only six for each server. */
function start() {
  const stopped = api.stopCalls();
  if (!document.hidden) follow(stopped);
}

function askForToken(problem) {
  showLink("Locked", "bad");
  $("main").hidden = true;
  $("#token").hidden = false;
  $("#token .bad").textContent = api.hasToken() ? problem : "";
  $("#token input").select();
  seen = UNSEEN;
}

/** A token in the address is moved out of it, so that it is not copied with a link. */
function takeToken() {
  const url = new URL(location);
  const token = url.searchParams.get("token") ?? url.hash.match(/^#token=(.+)/)?.[1];
  if (!token) return;
  api.useToken(url.searchParams.has("token") ? token : decodeURIComponent(token));
  url.searchParams.delete("token");
  url.hash = "";
  history.replaceState(null, "", url);
}

on("#token", "submit", ({ target }) => {
  api.useToken(target.token.value);
  target.hidden = true;
  start();
});
on("#printer", "change", ({ target }) => {
  remember({ printer: target.value });
  seen = UNSEEN;
  start();
});
on("#trouble button", "click", () => showTrouble(""));
document.addEventListener("visibilitychange", start);
takeToken();
start();
