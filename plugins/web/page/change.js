// A change to a finished design, with its proposal and its map.

import { inWords } from "./domain.js";
import { button, fill, list, make, part, picture, save, table } from "./dom.js";

/** @import {Workspace} from "./workspace.js" */

/** @param {Workspace} workspace */
export function mountChange(workspace) {
  const { configurator } = workspace;
  const [panel, result] = [part("change"), make("div")];
  const heading = () => make("h3", {}, "Change the finished design");
  let drawn = "";

  const begin = () =>
    workspace.act(async () => {
      /** @type {ChangeReply} */
      const { file, items } = await configurator.ask("change");
      const item = make(
        "select",
        { ariaLabel: "What to change" },
        ...items.map((it) => make("option", {}, `${it.name} = ${inWords(it.value, it)}`)),
      );
      const value = make("input", { ariaLabel: "New value", placeholder: "New value" });
      const submit = () =>
        workspace.act(async () => {
          fill(result);
          propose(await configurator.ask("change", { values: [[items[item.selectedIndex].name, value.value]] }));
        });
      value.addEventListener("keydown", (event) => event.key === "Enter" && submit());
      const form = make("div", { className: "tools" }, item, value, button("Propose", submit, "primary"));
      fill(
        panel,
        heading(),
        make("p", { className: "quiet" }, `The design is ${file ?? "the product above"}.`),
        form,
        fill(result),
      );
      item.focus();
    });

  /** @param {ChangeReply} reply */
  function propose({ file, items, proposal, revisions, svg, undrawn }) {
    if (!proposal) return;
    const repairs = (proposal.level === null ? [] : [proposal, ...(proposal.alternatives ?? [])]).flatMap(
      ({ cost, changes }, at) => {
        const changed = Object.entries(changes);
        const rows = changed.map(([name, it]) => [
          name,
          inWords(it.from, it),
          inWords(it.to, it),
          it.chain.map((rule) => rule.text).join(" → ") || "asked for",
        ]);
        const values = new Map([
          ...items.map((it) => /** @type {Pair} */ ([it.name, it.value])),
          ...changed.map(([name, it]) => /** @type {Pair} */ ([name, it.to])),
        ]);
        const apply =
          file && revisions
            ? button("Download the next revision", () => save(revisions[at], file))
            : button("Apply", () => workspace.edit(() => configurator.open(configurator.family, [...values])));
        return [
          make("h4", {}, `Repair ${at + 1}, at a cost of ${cost}`, apply),
          table(["Name", "Old", "New", "Because of"], rows),
        ];
      },
    );
    fill(
      result,
      list(proposal.reasons, repairs.length ? "notes" : "reasons"),
      ...repairs,
      svg ? picture(svg, "Map of the change") : undrawn,
    );
  }

  workspace.addEventListener("place", () => {
    const design = JSON.stringify([workspace.edition, configurator.family?.name, [...configurator.chosen]]);
    if (design === drawn) return;
    drawn = design;
    fill(
      panel,
      heading(),
      make(
        "p",
        { className: "quiet" },
        "Give one value anew, and see the fewest other changes that keep the design valid.",
      ),
      button("Start a change", begin),
    );
  });
}
