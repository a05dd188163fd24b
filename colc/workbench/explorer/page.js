// The views, the theme, the search for a name, and the keys. Texts enter the page as text nodes only.
// This file, panes.js and stepper.js become one module, in that order.

const byId = (id) => document.getElementById(id);
const packed = new Blob([Uint8Array.from(atob(byId("run").textContent), (byte) => byte.charCodeAt(0))]);
const run = await new Response(packed.stream().pipeThrough(new DecompressionStream("deflate"))).json();
const keys = {};

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function showView() {
  const target = byId(decodeURIComponent(location.hash.slice(1))) ?? byId(run ? "steps" : "grammar");
  const view = target.closest(".view") ?? byId("grammar");
  for (const each of document.querySelectorAll(".view")) each.hidden = each !== view;
  for (const tab of document.querySelectorAll("[data-view]")) {
    tab.ariaCurrent = tab.dataset.view === view.id ? "page" : null;
  }
  if (target !== view) {
    target.scrollIntoView();
    target.focus({ preventScroll: true });
  }
  view.dispatchEvent(new Event("shown"));
}

function goTo(anchor) {
  if (!byId(anchor)) return;
  location.hash = anchor;
  showView();
}

function switchTheme() {
  const root = document.documentElement.dataset;
  const dark = root.theme ? root.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.theme = dark ? "light" : "dark";
}

const filter = byId("filter");
const names = [...document.querySelectorAll("aside a")];

filter.addEventListener("input", () => {
  for (const name of names) name.hidden = !name.textContent.toLowerCase().includes(filter.value.toLowerCase());
});
filter.addEventListener("keydown", (event) => {
  if (event.key === "Escape") filter.blur();
  if (event.key !== "Enter") return;
  const found = names.find((name) => name.textContent === filter.value) ?? names.find((name) => !name.hidden);
  if (found) goTo(found.getAttribute("href").slice(1));
});

Object.assign(keys, {
  s: () => goTo("steps"),
  g: () => goTo("grammar"),
  r: () => goTo("result"),
  t: switchTheme,
  "?": () => byId("keys").showModal(),
  "/": () => {
    if (byId("grammar").hidden) goTo("grammar");
    filter.focus();
    filter.select();
  },
});

// An action that gives false leaves its key to the browser.
addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target === filter || byId("keys").open) return;
  if (Object.hasOwn(keys, event.key) && keys[event.key](event) !== false) event.preventDefault();
});
byId("theme").addEventListener("click", switchTheme);
byId("help").addEventListener("click", keys["?"]);
addEventListener("hashchange", showView);
