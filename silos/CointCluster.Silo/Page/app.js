// Chooses the view from the address, and keeps it fresh until the reader leaves it.
import { Refusal } from "./api.js";
import { alert, el, explain, field, form } from "./dom.js";
import { job, jobs, silos } from "./cluster.js";
import { model, panel, panels } from "./panels.js";

const [main, offline] = [document.querySelector("main"), document.querySelector("#offline")];
const pause = 2000;
let leaving = new AbortController();

function choose([section, name, , modelName]) {
  if (section === "jobs") return name ? job(name) : jobs();
  if (section === "silos") return silos();
  return modelName ? model(name, modelName) : name ? panel(name) : panels();
}

function askForToken() {
  const wrong = sessionStorage.getItem("token") !== null;
  main.replaceChildren(el("h1", {}, "This server needs its token"), wrong ? alert("That token is wrong.") : "",
    form("Sign in", [field("Token", "token", { type: "password", required: "", pattern: "[ -~]+" })], [], "Continue", ({ token }) => {
      sessionStorage.setItem("token", token.trim());
      route();
    }));
  main.querySelector("input").focus();
}

// A view is its nodes, and a function that brings them up to date.
async function route() {
  leaving.abort();
  const { signal } = leaving = new AbortController();
  const parts = location.hash.split("/").slice(1).map(part => part.includes("%") && !/%(?![0-9a-f]{2})/i.test(part) ? decodeURIComponent(part) : part);
  for (const link of document.querySelectorAll("header nav a")) link.ariaCurrent = link.hash === `#/${parts[0] || "panels"}` ? "page" : null;
  document.title = `${parts.at(-1) || "panels"} · CointCluster`;
  const { nodes, refresh } = choose(parts);
  main.replaceChildren(...nodes);
  while (!signal.aborted) {
    try {
      await refresh(signal, () => offline.hidden = true);
      offline.hidden = true;
    } catch (error) {
      if (signal.aborted) return;
      const status = error instanceof Refusal ? error.status : 500;
      offline.hidden = status < 500;
      offline.textContent = `${explain(error)} What is shown may be out of date; trying again.`;
      if (status === 401) return askForToken();
      if (status < 500) return main.replaceChildren(alert(error.message), el("a", { href: "#/" }, "Back to the panels"));
    }
    await new Promise(resume => setTimeout(resume, pause));
  }
}

addEventListener("hashchange", () => {
  route();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
});
route();
