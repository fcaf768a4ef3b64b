// The best product under the current choices: its look, price, parts and plan.

import { Camera } from "./camera.js";
import { fill, list, make, money, part, picture, table } from "./dom.js";
import { Viewer } from "./viewer.js";

/** @import {Workspace} from "./workspace.js" */

/** @param {string} digits */
const readable = (digits) =>
  digits.length > 15
    ? `${digits[0]}.${digits.slice(1, 3)} × 10^${digits.length - 1}`
    : BigInt(digits).toLocaleString("en");

/** @param {Product} product */
function billOf({ bill }) {
  /** @type {Map<string | null, number>} */
  const depths = new Map([[null, -1]]);
  const rows = bill.map(({ name, parent, item, title, quantity }) => {
    const [cell, depth] = [make("span", {}, name), (depths.get(parent) ?? -1) + 1];
    depths.set(name, depth);
    cell.style.paddingLeft = `${depth}em`;
    return [cell, item, title, String(quantity)];
  });
  return table(["Part", "Item", "Description", "Quantity"], rows);
}

/** @param {Workspace} workspace */
export function mountSummary(workspace) {
  const { configurator } = workspace;
  const view = make("div", { className: "view" });
  const viewer = new Viewer(view, "The product", new Camera(0.55, 0.2));
  const [price, article, count] = ["price", "article", "count"].map((id) => make("dd", { id }));
  const fact = (/** @type {string} */ term, /** @type {HTMLElement} */ value) =>
    make("div", {}, make("dt", {}, term), value);
  const facts = [fact("Price", price), fact("Article", article), fact("Variants left", count)];
  const [lines, problems] = [make("div"), make("div")];
  const proof = make("p", { id: "proof", className: "quiet" });
  const bill = make("details", { id: "bill" }, make("summary", {}, "Bill of materials"), lines);
  const summary = make(
    "div",
    { id: "summary" },
    view,
    make("div", {}, make("dl", {}, ...facts), proof, problems),
    bill,
  );
  /** @type {Record<string, unknown>} */ const drawn = {};

  /** @param {Product | null} product */
  function showProduct(product) {
    const solids = product?.solids ?? [];
    const shapes = solids.map(({ triangles }) => ({ corners: new Float32Array(triangles) }));
    [view.hidden, bill.hidden, facts[0].hidden] = [!solids.length, !product?.bill.length, !product?.price];
    price.textContent = money(product?.price ?? null);
    article.textContent = product?.article ?? "…";
    fill(lines, product && billOf(product));
    viewer.camera.fit(shapes);
    viewer.show(
      shapes,
      solids.map(({ colour: [red, green, blue], opacity }) => [red / 255, green / 255, blue / 255, opacity]),
    );
  }

  function draw() {
    const { outcome, pending, fields } = configurator;
    const holder = part(workspace.tab === "building" ? "element-summary" : "product-summary");
    if (summary.parentElement !== holder) {
      holder.append(summary);
      bill.open = workspace.tab !== "building";
    }
    summary.hidden = !fields.size || (workspace.tab === "building" && !workspace.selection.length);
    summary.ariaBusy = String(pending.has("product"));
    count.textContent = pending.has("count")
      ? "counting…"
      : outcome.count
        ? readable(outcome.count)
        : "not counted in time";
    count.title = outcome.count ?? "";
    fill(problems, list(outcome.problems, "notes"));
    if (drawn.product !== outcome.product) showProduct(outcome.product);
    proof.textContent = pending.has("proof")
      ? "Looking for a better one…"
      : outcome.product?.optimal === false
        ? "Not proved to be the best."
        : "";
    const [plan, { chart }] = [part("plan"), outcome];
    Object.assign(plan, { hidden: !configurator.family?.has_process, ariaBusy: String(pending.has("chart")) });
    if (drawn.chart !== chart) {
      const verdict =
        chart && (chart.plan.optimal ? "Proved to be the best." : "Time ran out; a better plan may exist.");
      fill(
        plan,
        make("h3", {}, "Plan"),
        make("p", { className: "quiet" }, verdict ?? "No plan yet."),
        chart && picture(chart.svg, "Gantt chart"),
      );
    }
    Object.assign(drawn, outcome);
  }
  configurator.addEventListener("outcome", draw);
  workspace.addEventListener("place", draw);
}
