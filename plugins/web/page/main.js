// Puts the page together.

import { mountBuilding } from "./building.js";
import { mountChange } from "./change.js";
import { fill, find, make, part } from "./dom.js";
import { mountFiles } from "./files.js";
import { mountForm } from "./form.js";
import { mountInspector } from "./inspector.js";
import { linkTo, takeToken } from "./link.js";
import { mountSchedule } from "./schedule.js";
import { mountSummary } from "./summary.js";
import { Workspace } from "./workspace.js";

const TABS = ["building", "product"];
const workspace = new Workspace();
const families = find("family", HTMLSelectElement);

for (const mount of [mountFiles, mountBuilding, mountSchedule, mountInspector, mountSummary, mountForm, mountChange])
  mount(workspace);

workspace.addEventListener("project", () => {
  fill(
    families,
    ...workspace.project.families.map(({ name, title }) => make("option", { value: name }, title ?? name)),
  );
  families.hidden = families.length < 2;
});

workspace.addEventListener("place", () => {
  const [{ project, tab, model, past, future, problems }, { family }] = [workspace, workspace.configurator];
  for (const name of TABS) {
    const isThere = Boolean(name === "building" ? model : family);
    Object.assign(part(`tab-${name}`), { ariaPressed: String(name === tab), hidden: !isThere });
    part(name).hidden = name !== tab || !isThere;
  }
  part("welcome").hidden = Boolean(model || family);
  Object.assign(part("undo"), { disabled: !past.length });
  Object.assign(part("redo"), { disabled: !future.length });
  const faults = [...problems, ...project.files.flatMap((file) => file.faults), ...project.faults];
  fill(part("problems"), ...faults.map((fault) => make("pre", {}, fault)));
  const byline = [family?.manufacturer, family?.version].filter(Boolean).join(" · ");
  fill(part("heading"), make("h2", {}, family?.title ?? family?.name), make("span", { className: "quiet" }, byline));
  families.value = family?.name ?? "";
  document.title = [tab === "building" ? model : (family?.title ?? family?.name), "Mortise"]
    .filter(Boolean)
    .join(" – ");
  part("copy-link").textContent = "Copy link";
});

for (const name of TABS) part(`tab-${name}`).onclick = () => workspace.act(() => (workspace.tab = name));
part("undo").onclick = workspace.undo;
part("redo").onclick = workspace.redo;
part("configure-all").onclick = workspace.configureAll;
families.onchange = () => workspace.openFamily(families.value);
part("copy-link").onclick = async () => {
  const link = linkTo({ ...workspace.moment, selection: [] });
  try {
    await navigator.clipboard.writeText(link);
    part("copy-link").textContent = "Copied";
  } catch {
    // Only localhost and HTTPS may use the clipboard.
    prompt("The link to this configuration", link);
  }
};

document.onkeydown = (event) => {
  const [key, { target }] = [event.key.toLowerCase(), event];
  const isTyping = target instanceof HTMLInputElement && ["text", "search"].includes(target.type);
  if (
    !(event.ctrlKey || event.metaKey) ||
    isTyping ||
    document.querySelector("dialog[open]") ||
    !["z", "y"].includes(key)
  )
    return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? workspace.redo : workspace.undo)();
};

window.onhashchange = () => {
  takeToken();
  workspace.followLink();
};
takeToken();
workspace.followLink();
