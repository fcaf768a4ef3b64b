// The selected elements: what they got or why not, and what can be done about it.

import { button, counted, fill, list, make, part } from "./dom.js";
import { sizeOf, statusMark } from "./schedule.js";

/** @import {Workspace} from "./workspace.js" */

/** @param {Workspace} workspace */
export function mountInspector(workspace) {
  const [inspector, pending] = [
    part("inspector"),
    make("span", { className: "pending" }, "Your changes are not applied yet."),
  ];
  /** @type {string[] | undefined} */ let drawn;
  workspace.addEventListener("place", () => {
    const { demands, selection } = workspace;
    inspector.hidden = workspace.tab !== "building" && !demands;
    pending.hidden = !workspace.isEdited;
    if (selection === drawn) return;
    drawn = selection;
    const hadFocus = inspector.contains(document.activeElement);
    fill(
      inspector,
      ...(demands
        ? describe(workspace, demands, pending)
        : [make("p", { className: "hint" }, "Pick an element in the building or in the schedule.")]),
    );
    if (hadFocus) inspector.querySelector("h2")?.focus();
  });
}

/** @type {(workspace: Workspace, demands: Demands, pending: HTMLElement) => import("./dom.js").Child[]} */
function describe(workspace, { asked, chosen, repairs }, pending) {
  const { selection, project, configurator } = workspace;
  const element = project.elements.find((it) => it.global_id === selection[0]);
  if (!element) return [];
  const [name, isAlone] = [element.name || element.global_id, selection.length === 1];
  const offers = isAlone ? repairs : [];
  const reasons = element.reasons.filter((line) => !offers.length || !line.startsWith("Nearest that works"));
  const stated = asked
    .filter(({ origin }) => origin !== "default")
    .map(({ text, origin }) => `${text} (from ${origin})`);
  const leftOut = asked.filter((it) => !chosen.some(([own]) => own === it.name)).map(({ text }) => text);
  const isTouched = selection.some((id) => Object.hasOwn(project.picks, id));
  return [
    make(
      "h2",
      { tabIndex: -1 },
      isAlone ? name : counted(selection.length, "element"),
      isAlone && statusMark(element.status),
    ),
    make(
      "p",
      { className: "quiet" },
      isAlone
        ? [element.storey, `${sizeOf(element)} mm`].filter(Boolean).join(" · ")
        : `The form shows ${name}. What you change goes to all of its family.`,
    ),
    reasons.length > 0 && list(reasons, "reasons"),
    ...offers.map((values) =>
      button(
        `Repair: ${values.map(configurator.describe).join(" and ")}`,
        () => workspace.configureSelection(values),
        "offer",
      ),
    ),
    list(element.notes, "notes"),
    make("details", {}, make("summary", {}, "What is asked for"), list(stated, "notes")),
    make(
      "div",
      { className: "tools" },
      button(
        `Configure ${isAlone ? "this element" : counted(selection.length, "element")}`,
        () => workspace.configureSelection(),
        "primary",
      ),
      isTouched && button("Leave untouched", workspace.leaveUntouched),
      pending,
    ),
    leftOut.length > 0 &&
      make("p", { className: "pending" }, `The form below begins without ${leftOut.join(" and ")}.`),
  ];
}
