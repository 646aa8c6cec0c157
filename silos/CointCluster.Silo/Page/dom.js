// The page's elements. Text only ever becomes a text node.
import { call, Refusal } from "./api.js";

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(child => child != null && child !== false));
  return node;
}

export const badge = status => el("span", { class: `badge ${status}` }, status);
export const empty = text => el("p", { class: "empty" }, text);
export const alert = text => el("p", { class: "error", role: "alert" }, text);
export const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
export const explain = error => error instanceof Refusal ? error.message : "The server cannot be reached.";

export function table(header, rows) {
  const row = (cells, tag) => el("tr", {}, cells.map(cell => el(tag, { class: "text" }, cell)));
  return el("div", { class: "scroll long", tabindex: 0 },
    el("table", {}, el("thead", {}, row(header, "th")), el("tbody", {}, rows.map(cells => row(cells, "td")))));
}

// Replaces a node's content, keeping the keyboard's place, the scrolling, and what the reader has unfolded.
export function show(node, ...children) {
  const next = el("div", {}, children);
  if (next.innerHTML === node.shown) return;
  node.shown = next.innerHTML;
  const all = selector => [...node.querySelectorAll(selector)];
  const key = item => item.getAttribute("href") ?? item.getAttribute("aria-label") ?? item.querySelector("h2")?.textContent ?? "";
  const stops = "a, button, summary, [tabindex]";
  const focused = node.contains(document.activeElement) ? key(document.activeElement) : null;
  const folds = new Map(all("details").map(fold => [key(fold), fold.open]));
  const scrolled = all(".scroll").map(box => [box.scrollLeft, box.scrollTop]);
  node.replaceChildren(...next.childNodes);
  for (const fold of all("details")) fold.open = folds.get(key(fold)) ?? fold.open;
  all(".scroll").forEach((box, i) => box.scrollTo(...scrolled[i] ?? [0, 0]));
  if (focused !== null) (all(stops).find(stop => key(stop) === focused) ?? node.closest("main")).focus({ preventScroll: true });
}

// Shows a result as the server draws it, at this width.
export async function showResult(node, url, signal) {
  const html = await (await call(`${url}?width=${node.clientWidth}`, { signal })).text();
  show(node, [...new DOMParser().parseFromString(html, "text/html").body.childNodes]);
}

export const field = (label, name, attributes = {}) => el("label", {}, label, el("input", { name, autocomplete: "off", ...attributes }));

// The control for one option, as the server describes it. An untouched one sends nothing, and so leaves the default.
export function control({ name, help, placeholder, choices, isSwitch }, preset) {
  const label = name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
  const input = isSwitch ? el("input", { name, type: "checkbox", value: "true" })
    : choices ? el("select", { name }, [preset ?? "", ...choices.filter(value => value !== preset)].map(value => el("option", { value }, value || "default")))
    : el("input", { name, autocomplete: "off", placeholder });
  return el("label", {}, label, input, el("small", {}, help.replace(/ (One of|Among) [a-z0-9, -]+\.$/, "")));
}

// A form's options under their headings, but for those that the form asks for itself.
export function controls(groups, except = [], presets = {}) {
  return groups.map(({ title, options }) => [title, options.filter(({ name }) => !except.includes(name))])
    .filter(([, options]) => options.length > 0)
    .map(([title, options]) => [title && el("h3", {}, title), el("div", { class: "fields" }, options.map(option => control(option, presets[option.name])))]);
}

// A form whose action gets the fields that were filled in, and returns what to tell the user.
export function form(title, fields, more, verb, action) {
  const [outcome, button] = [el("div", { "aria-live": "polite" }), el("button", { type: "submit" }, verb)];
  async function onsubmit(event) {
    event.preventDefault();
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    outcome.replaceChildren();
    try {
      const given = Object.fromEntries([...new FormData(event.target)].filter(([, value]) => value !== ""));
      outcome.replaceChildren(...(await action(given) ?? []).map(text => el("p", {}, text)));
    } catch (error) {
      outcome.replaceChildren(alert(explain(error)));
    } finally {
      button.ariaDisabled = "false";
    }
  }
  return el("form", { onsubmit, "aria-label": title }, el("h2", {}, title), el("div", { class: "fields" }, fields),
    more.length > 0 && el("details", {}, el("summary", {}, "More options"), more), button, outcome);
}

export function remover(label, question, url, then) {
  const button = el("button", { class: "danger", async onclick() {
    if (!confirm(question)) return;
    try {
      await call(url, { method: "DELETE" });
      location.hash = then;
    } catch (error) {
      button.after(alert(explain(error)));
    }
  } }, label);
  return button;
}
