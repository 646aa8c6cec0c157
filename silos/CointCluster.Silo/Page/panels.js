// Stored panels and their tracked models.
import { events, json, path } from "./api.js";
import { alert, badge, control, controls, count, el, empty, field, form, remover, show, showResult, table } from "./dom.js";
import { forms } from "./options.js";

const unitsDrawn = 300;
const notices = new Map();

function uploader(name, then) {
  const fields = [field("File: CSV, Excel, Stata, Parquet, Arrow, JSON, zip", "file", { type: "file", required: "" })];
  if (!name) fields.push(field("Panel", "panel", { placeholder: "Default: the file's name" }));
  return form(name ? "Append data" : "Upload a file", fields, controls(forms.append), name ? "Append" : "Upload", async ({ file, panel, ...options }) => {
    const target = name ?? panel ?? (file.name.split(".")[0].replace(/[^\p{L}\p{N}_]+/gu, "_").slice(0, 100) || "panel");
    const receipt = await json(`${path`v1/panels/${target}/observations`}?${new URLSearchParams(options)}`, { method: "POST", body: file });
    const told = [`Stored ${count(receipt.observations, "value")} as version ${receipt.version}.`, ...receipt.warnings];
    await then?.(target, told);
    return told;
  });
}

export function panels() {
  const list = el("div", {}, empty("Loading…"));
  return {
    nodes: [el("h1", {}, "Panels"), list, uploader(null, (name, told) => {
      notices.set(name, told);
      location.hash = path`#/panels/${name}`;
    })],
    async refresh(signal) {
      const { panels } = await json("v1/panels", { signal });
      show(list, panels.length === 0 ? empty("There are no panels yet. Upload a file as its publisher gave it.")
        : table(["Panel", "Version"], panels.map(({ name, version }) => [el("a", { href: path`#/panels/${name}` }, name), version])));
    },
  };
}

function coverage({ coverage, first, last }) {
  const bar = picture => el("div", { class: "coverage" }, picture.match(/(.)\1*/g).map(run =>
    el("span", { class: { "#": "all", "+": "some" }[run[0]] ?? "none", style: `flex: ${run.length}` })));
  return [
    el("p", { class: "soft" }, "Dark where a unit has every variable, light where it has some.",
      coverage.length > unitsDrawn && ` These are the first ${unitsDrawn} units.`),
    table(["Unit", `${first} to ${last}`, "First", "Last", "Gaps"], coverage.slice(0, unitsDrawn).map(unit => [unit.unit, bar(unit.picture), unit.first, unit.last, unit.gaps])),
  ];
}

function analyzer(name) {
  const more = controls(forms.analyze, ["kind", "panel", "model"]);
  return form("Analyze a relation", [field("Formula", "relation", { required: "", placeholder: "y ~ x" })], more, "Analyze", async ({ relation, ...options }) => {
    const job = await json("v1/jobs", { method: "POST", body: JSON.stringify({ kind: "analyze", panel: name, model: relation, ...options }) });
    location.hash = path`#/jobs/${job.id}`;
  });
}

function definer(name) {
  const method = forms.track.flatMap(group => group.options).find(option => option.name === "method");
  const fields = [
    field("Formula", "model", { required: "", placeholder: "y ~ x" }), control({ ...method, help: "" }, "dsur"),
    field("Name", "name", { required: "", value: "main" }),
  ];
  const more = controls(forms.track, ["model", "method"], { balance: "all" });
  return form("Track a model", fields, more, "Track", async ({ name: model, ...options }) => {
    await json(path`v1/panels/${name}/models/${model}`, { method: "PUT", body: JSON.stringify(options) });
    location.hash = path`#/panels/${name}/models/${model}`;
  });
}

export function panel(name) {
  const [facts, models, picture] = [el("div", {}, empty("Loading…")), el("div"), el("div")];
  const told = el("div", { role: "status", class: "soft" }, (notices.get(name) ?? []).map(text => el("p", {}, text)));
  notices.delete(name);
  async function refresh(signal) {
    const data = await json(path`v1/panels/${name}`, { signal });
    const variables = data.variables.map(variable => variable.name);
    show(facts, el("dl", {},
      el("dt", {}, "Version"), el("dd", {}, data.version),
      el("dt", {}, "Sample"), el("dd", {}, `${count(data.units, "unit")}, ${count(data.periods, "period")}, ${data.first} to ${data.last}`),
      el("dt", {}, "Variables"), el("dd", {}, variables.slice(0, 60).join(", "), variables.length > 60 && ` and ${variables.length - 60} more`)));
    show(picture, coverage(data));
    const states = await Promise.all(data.models.map(model => json(path`v1/panels/${name}/models/${model}`, { signal })));
    show(models, states.length === 0 ? empty("No model is tracked yet. One that is gets estimated again whenever data arrive.")
      : table(["Model", "Formula", "Status", "Slope", "Version"], states.map((state, i) => [
        el("a", { href: path`#/panels/${name}/models/${data.models[i]}` }, data.models[i]), state.model, [badge(state.status), state.alarm?.raised && [" ", badge("alarm")]],
        (state.pooled?.[0] ?? state.coefficients?.[0])?.estimate.toPrecision(4) ?? "", state.data_version ?? ""])));
  }
  return {
    nodes: [
      el("h1", {}, name), facts, told, analyzer(name), el("section", {}, el("h2", {}, "Models"), models), definer(name), uploader(name),
      el("section", {}, el("h2", {}, "Coverage"), picture),
      remover("Delete this panel", `Delete ${name} for good, with all its versions, models and results?`, path`v1/panels/${name}`, "#/panels"),
    ],
    refresh,
  };
}

export function model(panelName, name) {
  const [status, trouble, result] = [el("span", { role: "status" }), el("div"), el("div", { id: "result" }, empty("Loading…"))];
  const route = path`panels/${panelName}/models/${name}`;
  async function display(state, signal) {
    if (state.coefficients) await showResult(result, `page/${route}`, signal);
    else show(result, el("h1", {}, state.model), state.status === "pending" && empty("Estimating…"));
    const trails = state.inference_version != null && state.inference_version < state.data_version;
    show(status, badge(state.status), state.data_version != null && ` version ${state.data_version}`, trails && `; last complete at version ${state.inference_version}`);
    show(trouble, state.alarm?.raised && alert(state.alarm.message), state.error && alert(`${state.error} The model will be tried again when data arrive.`),
      state.awaiting.length > 0 && el("aside", {}, `The next period is waiting for ${state.awaiting.join(", ")}.`));
  }
  return {
    nodes: [
      el("p", { class: "crumbs" }, el("a", { href: path`#/panels/${panelName}` }, panelName), "/", el("span", {}, name), status), trouble, result, uploader(panelName),
      remover("Stop tracking", `Delete the model ${name} and its history for good?`, `v1/${route}`, path`#/panels/${panelName}`),
    ],
    async refresh(signal, connected) {
      for await (const state of events(`v1/${route}/events`, signal)) {
        connected();
        await display(state, signal);
      }
    },
  };
}
