// The form, generated from a family's fields.

import { control } from "./controls.js";
import { choose, explain, perform } from "./dialogs.js";
import { has, inWords, size } from "./domain.js";
import { button, fill, make, part } from "./dom.js";

/** @import {Workspace} from "./workspace.js" */

const PAGE = 120;
const GROUPS = new Map([
  ["requirement", "Requirements"],
  ["attribute", "Options"],
  ["order", "Order"],
  ["module", "Components"],
  ["part", "Components"],
]);

/** The piece that a name is in, as `racks[2]` for `racks[2].width`. @param {string} name */
const pieceOf = (name) => name.slice(0, name.lastIndexOf("].") + 1);

/** @param {string} name */
function spelledOut(name) {
  const words = name
    .replace(/([a-z])([A-Z][a-z])/g, (_, end, start) => `${end} ${start.toLowerCase()}`)
    .replaceAll(".", " · ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** @param {Workspace} workspace */
export function mountForm(workspace) {
  const { configurator } = workspace;
  /** @type {Map<string, {element: HTMLElement, update: () => void}>} */
  const rows = new Map();
  let [fields, most] = [configurator.fields, PAGE];
  const search = make("input", {
    type: "search",
    placeholder: "Search",
    ariaLabel: "Search the fields",
    oninput: () => draw(),
  });
  const reset = button("Clear all", () => perform(workspace, { op: "reset" }), "link");
  const more = button("", () => draw((most += PAGE)));
  const body = make("div");
  fill(part("form"), make("div", { className: "tools" }, search, reset), body, more);

  /** @param {Field} field */
  const isPiece = ({ name, role }) =>
    role === "module" && /\[\d+\]$/.test(name) && fields.has(name.replace(/\[\d+\]$/, ""));

  /** The module that a field is in, as `first.roof` for `first.roof.pitch`. @param {Field} field */
  function moduleOf({ name }) {
    const owner = fields.get(name.slice(0, Math.max(name.lastIndexOf("."), 0)));
    return owner?.role === "module" ? owner : undefined;
  }

  /** What is in a module that the product lacks would only bury the rest. @param {Field} field */
  function isIdle(field) {
    const owner = moduleOf(field);
    return owner && !configurator.chosen.has(field.name) && (configurator.standing(owner).value ?? null) === null;
  }

  /** @param {Field} field */
  function isShown(field) {
    const piece = isPiece(field) ? field.name : pieceOf(field.name);
    const wanted = search.value.trim().toLowerCase();
    const texts = () => [field.name, field.title, ...field.labels.flatMap(({ value, title }) => [value, title])];
    return (
      field.purpose !== "helper" &&
      !has(configurator.domains.get(piece) ?? [], null) &&
      (wanted ? texts().some((it) => it?.toLowerCase().includes(wanted)) : !isIdle(field))
    );
  }

  /** @type {(key: string, create: () => {element: HTMLElement, update: () => void}) => HTMLElement} */
  function cached(key, create) {
    const found = rows.get(key) ?? create();
    rows.set(key, found);
    found.update();
    return found.element;
  }

  /** @param {number} [limit] */
  function draw(limit = most) {
    if (fields !== configurator.fields) {
      [fields, most, limit, search.value] = [configurator.fields, PAGE, PAGE, ""];
      rows.clear();
    }
    const shown = [...fields.values()].filter(isShown);
    const seen = new Set();
    const wanted = shown.slice(0, limit).flatMap((field) => {
      const group =
        isPiece(field) || moduleOf(field) ? "" : (GROUPS.get(field.purpose) ?? GROUPS.get(field.role) ?? "");
      const heading =
        group && !seen.has(group) ? [cached(` ${group}`, () => ({ element: make("h3", {}, group), update() {} }))] : [];
      seen.add(group);
      return [...heading, cached(field.name, () => (isPiece(field) ? pieceRow : fieldRow)(workspace, field))];
    });
    // Rows that stay are not moved, which would take the focus from them.
    const stays = new Set(wanted);
    for (const old of [...body.children]) if (!stays.has(/** @type {HTMLElement} */ (old))) old.remove();
    wanted.forEach((row, at) => body.children[at] === row || body.insertBefore(row, body.children[at] ?? null));
    Object.assign(more, { hidden: shown.length <= limit, textContent: `Show more (${shown.length - limit} left)` });
    reset.disabled = !configurator.chosen.size;
    part("form").hidden = !fields.size || (workspace.tab === "building" && !workspace.selection.length);
  }
  configurator.addEventListener("outcome", () => draw());
  workspace.addEventListener("place", () => draw());
}

/** @type {(workspace: Workspace, field: Field) => {element: HTMLElement, update: () => void}} */
function pieceRow(workspace, { name }) {
  const [, owner, number] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
  const remove = button(
    "Remove",
    () => perform(workspace, { op: "remove", name: owner, piece: Number(number) }),
    "link",
  );
  remove.ariaLabel = `Remove ${name}`;
  return { element: make("h4", {}, spelledOut(name.replace(/\[(\d+)\]/g, " $1")), remove), update() {} };
}

/** @type {(workspace: Workspace, field: Field) => {element: HTMLElement, update: () => void}} */
function fieldRow(workspace, field) {
  const { name } = field;
  const isInPiece = workspace.configurator.fields.has(pieceOf(name));
  const label = field.title ?? spelledOut(isInPiece ? name.slice(pieceOf(name).length + 1) : name);
  const input = control(field, isInPiece ? `${label} of ${pieceOf(name)}` : label, (value) =>
    choose(workspace, name, value),
  );
  const why = Object.assign(
    button("why?", () => explain(workspace, field), "link"),
    { ariaLabel: `Why are values of ${label} excluded?` },
  );
  const add =
    field.counts_pieces &&
    Object.assign(
      button("Add", () => perform(workspace, { op: "add", name }), "link"),
      { ariaLabel: `Add to ${name}` },
    );
  const badge = button("", () => {
    const { state, value } = workspace.configurator.standing(field);
    if (state === "chosen") return perform(workspace, { op: "unset", name });
    return value !== undefined && choose(workspace, name, value);
  });
  const element = make(
    "div",
    {},
    make("span", { className: "name", title: name }, label),
    input.element,
    make("span", { className: "marks" }, add, why, badge),
  );
  element.dataset.name = name;
  return {
    element,
    update() {
      const { state, value, valid } = workspace.configurator.standing(field);
      const title =
        state === "chosen" ? `Withdraw the choice of ${label}` : `Choose ${inWords(value, field)} for ${label}`;
      element.className = `field ${state}`;
      Object.assign(badge, { className: "badge", textContent: state === "chosen" ? "chosen ×" : state, title });
      why.hidden = size(valid) === size(field.values);
      input.show(value, valid);
    },
  };
}
