// The sortable list of elements, and their totals.

import { toggled } from "./building.js";
import { button, fill, find, list, make, money, part } from "./dom.js";

/** @import {Workspace} from "./workspace.js" */

const PAGE = 300;
const STATUSES = ["unmet", "skipped", "untouched", "configured"];
const collator = new Intl.Collator(undefined, { numeric: true });

/** Each column's heading, and what it is sorted by. @type {[string, (element: BuildingElement) => string | number][]} */
const COLUMNS = [
  ["Element", (it) => it.name ?? it.global_id],
  ["Storey", (it) => it.storey ?? ""],
  ["Size (mm)", (it) => (it.width_mm ?? 0) * 1e6 + (it.height_mm ?? 0)],
  ["Status", (it) => STATUSES.indexOf(it.status)],
  ["Article", (it) => it.article ?? ""],
  ["Price", (it) => it.price?.amount ?? 0],
];

/** @param {BuildingElement} element */
export const sizeOf = ({ width_mm, height_mm }) =>
  [width_mm, height_mm].map((side) => (side === null ? "?" : Math.round(side))).join(" × ");

/** @type {(status: string, text?: string) => HTMLElement} */
export const statusMark = (status, text = status) => make("span", { className: `status ${status}` }, text);

/** @param {Workspace} workspace */
export function mountSchedule(workspace) {
  const storey = find("storey", HTMLSelectElement);
  let [column, direction, most] = [3, 1, PAGE];
  /** @type {BuildingElement[]} */ let listed = [];
  /** @type {Map<HTMLTableRowElement, string>} */ const rows = new Map();
  const all = make("input", { type: "checkbox", ariaLabel: "Select all" });
  all.onchange = () => {
    const ids = all.checked ? listed.map((element) => element.global_id) : [];
    workspace.select(() => ids);
  };
  const headings = COLUMNS.map(([heading], at) => {
    const sort = () => {
      [column, direction] = [at, column === at ? -direction : 1];
      draw();
    };
    return make("th", {}, button(heading, sort));
  });
  const [body, remarks, more] = [make("tbody"), make("div"), button("Show more", () => draw((most += PAGE)))];
  fill(
    part("schedule"),
    make("table", {}, make("thead", {}, make("tr", {}, make("th", {}, all), ...headings)), body),
    more,
    remarks,
  );

  /** @param {BuildingElement} element */
  function row(element) {
    const [id, name] = [element.global_id, element.name || element.global_id];
    const box = make("input", { type: "checkbox", ariaLabel: `Select ${name}` });
    const cells = [
      box,
      make("button", { className: "link", title: name }, name),
      element.storey,
      sizeOf(element),
      statusMark(element.status),
      element.article,
      money(element.price),
    ];
    const line = make("tr", {}, ...cells.map((cell) => make("td", {}, cell)));
    line.onclick = (event) =>
      workspace.select((now) => (event.target === box || event.ctrlKey || event.metaKey ? toggled(now, id) : [id]));
    rows.set(line, id);
    return line;
  }

  function draw(limit = most) {
    const { elements, totals } = workspace.project;
    const compare = (/** @type {BuildingElement[]} */ ...pair) => {
      const [a, b] = pair.map(COLUMNS[column][1]);
      return direction * (typeof a === "number" ? a - Number(b) : collator.compare(a, String(b)));
    };
    listed = elements.filter((element) => !storey.value || element.storey === storey.value).sort(compare);
    rows.clear();
    fill(body, ...listed.slice(0, limit).map(row));
    more.hidden = listed.length <= limit;
    headings.forEach(
      (heading, at) => (heading.ariaSort = at === column ? (direction > 0 ? "ascending" : "descending") : null),
    );
    const tally = STATUSES.map(
      (status) => /** @type {const} */ ([status, elements.filter((it) => it.status === status).length]),
    );
    const marks = tally.filter(([, count]) => count).map(([status, count]) => statusMark(status, `${count} ${status}`));
    fill(part("tally"), ...marks, make("strong", {}, totals.map(money).join(" + ")));
    drawRemarks();
    mark();
  }

  function drawRemarks() {
    const { elements, notes, findings } = workspace.project;
    const lines = [
      ...notes,
      ...findings.map(({ origin, name, message, regression }) =>
        [regression && "Only since configuring", origin, name, message].filter(Boolean).join(": "),
      ),
    ];
    fill(
      remarks,
      !elements.length &&
        !workspace.project.faults.length &&
        make("p", { className: "hint" }, "No open family fits an element of this model."),
      list(lines, "notes"),
    );
  }

  function mark() {
    const selected = new Set(workspace.selection);
    for (const [line, id] of rows) {
      line.classList.toggle("selected", selected.has(id));
      Object.assign(line.cells[0].children[0], { checked: selected.has(id) });
    }
    all.checked = listed.length > 0 && listed.every((element) => selected.has(element.global_id));
  }

  storey.addEventListener("change", () => draw());
  workspace.addEventListener("project", () => draw());
  workspace.addEventListener("review", drawRemarks);
  workspace.addEventListener("place", mark);
}
