// Why a value is excluded, and what would have to go for it.

import { excluded } from "./domain.js";
import { button, fill, find, list, make } from "./dom.js";

/** @import {Workspace} from "./workspace.js" */

const MOST_EXPLAINED = 8;
const dialog = find("dialog", HTMLDialogElement);

/** @type {(title: string, content: Node[], closer: string) => void} */
function show(title, content, closer) {
  fill(
    dialog,
    make("h2", { id: "dialog-title" }, title),
    ...content,
    make(
      "footer",
      {},
      button(closer, () => dialog.close()),
    ),
  );
  if (!dialog.open) dialog.showModal();
}

/**
 * Takes a step that must not be refused in silence.
 * @type {(workspace: Workspace, request: {op: string, name?: string, [key: string]: unknown}) => Promise<void>}
 */
export function perform(workspace, request) {
  const seen = workspace.configurator.chosen;
  return workspace.edit(async () => {
    // After an earlier click, a piece's number may mean another piece.
    if (request.op === "remove" && seen !== workspace.configurator.chosen) return;
    const { ok, reasons: [title, ...reasons] = [] } = await workspace.configurator.step(request);
    if (!ok) show(title, [list(reasons, "reasons")], "Close");
  });
}

/** @type {(workspace: Workspace, name: string, value: Value) => Promise<void>} */
export const choose = (workspace, name, value) =>
  workspace.edit(async () => {
    const { configurator } = workspace;
    const { ok, unknown, reasons = [] } = await configurator.step({ op: "set", name, value });
    if (ok) return;
    if (unknown || reasons.length < 2)
      return show(configurator.describe([name, value]), [list(reasons, "reasons")], "Close");
    /** @type {Reply} */
    const revision = await configurator.ask("step", { request: { op: "revise", name, value, apply: false } });
    const offers = (revision.repairs ?? []).map((withdrawn, apply) => {
      const repair = () => {
        dialog.close();
        return perform(workspace, { op: "revise", name, value, apply });
      };
      return button(`Withdraw ${Object.entries(withdrawn).map(configurator.describe).join(" and ")}`, repair, "offer");
    });
    const lead = offers.length ? "To choose it all the same:" : revision.reasons?.[0];
    show(
      `${configurator.describe([name, value])} is excluded`,
      [list(reasons.slice(1), "reasons"), make("p", {}, lead), ...offers],
      "Keep my choices",
    );
  });

/** @type {(workspace: Workspace, field: Field) => Promise<void>} */
export const explain = (workspace, field) =>
  workspace.act(async () => {
    const { configurator } = workspace;
    const values = excluded(field.values, configurator.standing(field).valid);
    const choices = [...configurator.chosen].filter(([name]) => name !== field.name);
    const each = values.slice(0, MOST_EXPLAINED).map(async (value) => {
      /** @type {Reply} */
      const { ok, reasons = [] } = await configurator.ask("step", {
        choices,
        request: { op: "why", name: field.name, value },
      });
      return [make("h3", {}, configurator.describe([field.name, value])), list(reasons.slice(Number(ok)), "reasons")];
    });
    const rest =
      values.length > MOST_EXPLAINED ? [make("p", {}, "Pick any other excluded value to see its reason.")] : [];
    show(`What is excluded for ${field.title ?? field.name}`, [...(await Promise.all(each)).flat(), ...rest], "Close");
  });
