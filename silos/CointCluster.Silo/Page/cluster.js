// Jobs and silos.
import { call, json, path } from "./api.js";
import { alert, badge, control, controls, el, empty, explain, field, form, show, showResult, table } from "./dom.js";
import { forms } from "./options.js";

const isOpen = job => job.status === "queued" || job.status === "running";
const progress = job => job.status === "running" && el("progress", { max: job.total || 1, value: job.done, "aria-label": "Replications" });

function canceller(job, trouble, refresh) {
  const onclick = () => call(path`v1/jobs/${job.id}`, { method: "DELETE" }).then(() => refresh()).catch(error => show(trouble, alert(explain(error))));
  return isOpen(job) && el("button", { onclick, "aria-label": `Cancel ${job.title}, ${job.id.slice(0, 8)}` }, "Cancel");
}

export function jobs() {
  const [list, trouble] = [el("div", {}, empty("Loading…")), el("div")];
  async function refresh(signal) {
    const { jobs } = await json("v1/jobs", { signal });
    show(list, jobs.length === 0 ? empty("There are no jobs. Queue a simulation here, or run any command with --cluster.")
      : table(["Job", "Kind", "Submitted", "Status", "Progress", "Action"], jobs.map(job => [
        el("a", { href: path`#/jobs/${job.id}` }, job.title), job.kind, new Date(job.submitted).toLocaleString(), badge(job.status), progress(job), canceller(job, trouble, refresh)])));
  }
  const fields = [
    control({ name: "design", help: "", choices: ["park-ogaki", "hsiao-wang", "factor-panel"] }, "mark-ogaki-sul"), field("Case", "case", { value: "III" }),
    field("Periods", "periods", { required: "", value: "100" }), field("Replications", "replications", { required: "", value: "10000" }),
  ];
  const more = controls(forms.simulate, ["kind", "design", "case", "periods", "replications"]);
  const queue = form("Queue a simulation", fields, more, "Queue", async options => {
    await json("v1/jobs", { method: "POST", body: JSON.stringify(options) });
    await refresh();
  });
  return { nodes: [el("h1", {}, "Jobs"), trouble, list, queue], refresh };
}

export function job(id) {
  const [status, trouble, result] = [el("span", { role: "status" }), el("div"), el("div", {}, empty("Loading…"))];
  let ended = false;
  async function refresh(signal) {
    if (ended) return;
    const job = await json(path`v1/jobs/${id}`, { signal });
    show(status, badge(job.status), " ", progress(job), " ", canceller(job, trouble, refresh));
    if (job.status === "done") await showResult(result, path`page/jobs/${id}`, signal);
    else show(result, el("h1", {}, job.title), job.error ? alert(job.error) : empty(isOpen(job) ? "The result will appear here." : "It has no result."));
    ended = !isOpen(job);
  }
  return { nodes: [el("p", { class: "crumbs" }, el("a", { href: "#/jobs" }, "Jobs"), "/", status), trouble, result], refresh };
}

export function silos() {
  const list = el("div", {}, empty("Loading…"));
  const link = (href, text) => el("li", {}, el("a", { href }, text));
  return {
    nodes: [el("h1", {}, "Silos"), list, el("section", {}, el("h2", {}, "More"), el("ul", {},
      link("orleans/", "Orleans dashboard"), link("metrics", "Metrics for Prometheus"), link("openapi/v1.json", "The API's description")))],
    async refresh(signal) {
      const { silos } = await json("v1/cluster", { signal });
      show(list, table(["Address", "Status", "Units held", "Role"],
        silos.map(silo => [silo.address, badge(silo.status), silo.units?.toLocaleString("en") ?? "", silo.self ? "Serves this page" : ""])));
    },
  };
}
