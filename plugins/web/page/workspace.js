// What the user is working on, and everything that changes it.

import { json, openProject, reasonsOf } from "./api.js";
import { Configurator } from "./configurator.js";
import { linkedPlace, linkTo } from "./link.js";

/** @typedef {Place & {picks: Picks}} Moment */

/** @type {(a: unknown, b: unknown) => boolean} */
const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** @type {(elements: BuildingElement[], rows: Row[]) => BuildingElement[]} */
function withRows(elements, rows) {
  const all = [...elements];
  for (const row of rows) all[row.position] = row;
  return all;
}

/** Sends "project" when the server's state is new, "review" when its notes follow, and "place" after every action. */
export class Workspace extends EventTarget {
  configurator = new Configurator();
  /** @type {Project} */
  project = {
    id: "",
    revision: 0,
    saved_as: null,
    files: [],
    families: [],
    faults: [],
    picks: {},
    elements: [],
    totals: [],
    notes: [],
    findings: [],
  };
  tab = "";
  /** @type {string[]} */ selection = [];
  /** Those of the first selected element. @type {Demands | null} */ demands = null;
  /** @type {string[]} */ problems = [];
  /** @type {Moment[]} */ past = [];
  /** @type {Moment[]} */ future = [];
  /** How many times the files have changed. */
  edition = 0;
  #queue = Promise.resolve();
  #waiting = 0;
  #isReviewing = false;
  /** Where a link leads, once its family is open. @type {Place | null} */ #awaited = null;

  get model() {
    return this.project.files.find((file) => file.kind === "model")?.name;
  }

  /** @returns {Moment} */
  get moment() {
    const { family, chosen } = this.configurator;
    return {
      tab: this.tab,
      family: family?.name ?? null,
      selection: this.selection,
      choices: [...chosen],
      picks: this.project.picks,
    };
  }

  /**
   * Actions run one after the other, so that quick clicks keep their order.
   * @param {() => unknown} action
   */
  act(action) {
    this.#waiting += 1;
    document.body.ariaBusy = "true";
    this.#queue = this.#queue.then(async () => {
      this.problems = [];
      try {
        await action();
        history.replaceState(null, "", linkTo(this.moment));
      } catch (error) {
        this.problems = reasonsOf(error);
      }
      this.dispatchEvent(new Event("place"));
      document.body.ariaBusy = String(--this.#waiting > 0);
    });
    return this.#queue;
  }

  /**
   * An action that can be undone.
   * @param {() => Promise<unknown>} action
   */
  edit(action) {
    return this.act(async () => {
      const before = this.moment;
      await action().finally(() => {
        if (!isSame(before, this.moment)) [this.past, this.future] = [[...this.past, before], []];
      });
    });
  }

  undo = () => this.act(() => this.#travel(this.past, this.future));
  redo = () => this.act(() => this.#travel(this.future, this.past));

  /** @type {(from: Moment[], to: Moment[]) => Promise<void>} */
  #travel = async (from, to) => {
    const [now, target] = [this.moment, from.at(-1)];
    if (!target) return;
    const [old, wanted] = [now, target].map(({ picks }) => new Map(Object.entries(picks)));
    const changed = [...new Set([...old.keys(), ...wanted.keys()])].filter(
      (id) => !isSame(old.get(id), wanted.get(id)),
    );
    if (changed.length) await this.#send(changed, (id) => wanted.get(id) ?? null);
    await this.#go(target);
    from.pop();
    to.push(now);
  };

  followLink = () =>
    this.act(async () => {
      if (!this.project.id) this.#show(await openProject());
      try {
        const place = linkedPlace();
        this.#awaited = place.family && !this.#family(place.family) ? place : null;
        if (this.#awaited) throw new Error(`This link needs the family ${place.family}. Open its file.`);
        await this.#go(place);
      } catch (error) {
        await this.#go({ tab: "", family: null, selection: [], choices: [] });
        throw error;
      }
    });

  /** @param {string | null} name */
  #family(name) {
    return this.project.families.find((family) => family.name === name);
  }

  /** @param {Project} project */
  #show(project, areFilesNew = true) {
    this.project = areFilesNew ? project : { ...project, families: this.project.families };
    this.edition += Number(areFilesNew);
    this.dispatchEvent(new Event("project"));
  }

  /** @param {Omit<Place, "choices"> & {choices?: Pair[]}} place */
  async #go({ tab, family, selection, choices }) {
    const known = new Set(this.project.elements.map((element) => element.global_id));
    const ids = selection.filter((id) => known.has(id));
    /** @type {Demands | null} */
    const demands = ids.length ? await json(["elements", ids[0]]) : null;
    const shown = this.#family(demands?.family ?? family) ?? this.project.families[0] ?? null;
    await this.configurator.open(shown, choices ?? demands?.chosen ?? []);
    [this.selection, this.demands, this.tab] = [ids, demands, this.model && tab !== "product" ? "building" : "product"];
  }

  /**
   * @param {string[]} ids
   * @param {(id: string) => Record<string, Value> | null} settings Null leaves an element untouched.
   */
  async #send(ids, settings) {
    const body = JSON.stringify(Object.fromEntries(ids.map((id) => [id, settings(id)])));
    /** @type {Changes} */
    const { revision, picks, elements, totals } = await json(["decisions"], { method: "PATCH", body });
    // Another tab, or an edit of the project file, has come in between.
    if (revision !== this.project.revision + 1) return this.#show(await json([]));
    const picked = Object.entries({ ...this.project.picks, ...picks }).filter(([, values]) => values);
    const now = { revision, totals, picks: /** @type {Picks} */ (Object.fromEntries(picked)) };
    this.#show({ ...this.project, ...now, elements: withRows(this.project.elements, elements) }, false);
    this.#review();
  }

  /**
   * Notes and findings need the model to be written, for which no click should wait. One request runs at a time.
   * @returns {Promise<void>}
   */
  async #review() {
    if (this.#isReviewing) return;
    this.#isReviewing = true;
    const { project } = this;
    /** @type {Review} */
    const review = await json(["review"]).catch((error) => ({ ...project, elements: [], notes: reasonsOf(error) }));
    this.#isReviewing = false;
    if (project !== this.project) return this.#review();
    if (review.revision !== project.revision) return;
    project.elements = withRows(project.elements, review.elements);
    project.notes = review.notes;
    project.findings = review.findings;
    this.dispatchEvent(new Event("review"));
  }

  /** Whether the form differs from what the selected element asks for. */
  get isEdited() {
    return this.demands !== null && !isSame([...this.configurator.chosen], this.demands.chosen);
  }

  /** @param {(now: string[]) => string[]} change */
  select(change) {
    const select = async () => {
      const selection = change(this.selection);
      if (selection[0] === this.selection[0]) this.selection = selection;
      else await this.#go({ ...this.moment, selection, choices: undefined });
    };
    // Undo brings back changes that were not applied.
    return this.isEdited ? this.edit(select) : this.act(select);
  }

  /** @type {(family: string) => Promise<void>} */
  openFamily = (family) => this.edit(() => this.#go({ tab: "product", family, selection: [] }));

  /**
   * @param {string[]} ids
   * @param {Record<string, Value> | null} values Added to what each has. Null leaves them untouched.
   */
  async #configure(ids, values) {
    await this.#send(ids, (id) => values && { ...this.project.picks[id], ...values });
    await this.#go({ ...this.moment, choices: undefined });
  }

  configureAll = () =>
    this.edit(() =>
      this.#configure(
        this.project.elements.map((it) => it.global_id).filter((id) => !this.project.picks[id]),
        {},
      ),
    );

  /**
   * An action on the elements that were selected at the click, and on no others.
   * @param {() => Promise<void>} action
   */
  #editSelection(action) {
    const seen = this.selection[0];
    return this.edit(async () => seen === this.selection[0] && action());
  }

  leaveUntouched = () => this.#editSelection(() => this.#configure(this.selection, null));

  /** @type {(values?: Pair[]) => Promise<void>} */
  configureSelection = (values) =>
    this.#editSelection(async () => {
      const named = (values ?? (await this.#edits())).map(([name, value]) => [
        `${this.demands?.family}.${name}`,
        value,
      ]);
      await this.#configure(this.selection, Object.fromEntries(named));
    });

  /**
   * Only what the user has changed, so that each of several elements keeps its own size.
   * @returns {Promise<Pair[]>}
   */
  async #edits() {
    const [first, { chosen }] = [new Map(this.demands?.chosen), this.configurator];
    const withdrawn = [...first.keys()].filter((name) => !chosen.has(name));
    /** @type {Product | null} */
    const product = withdrawn.length ? await this.configurator.ask("product") : null;
    const replaced = withdrawn.map((name) => /** @type {Pair} */ ([name, product?.values[name] ?? null]));
    return [...chosen, ...replaced].filter(
      ([name, value]) => first.get(name) !== value || this.configurator.touched.has(name),
    );
  }

  /** @type {(changes: {name: string, content?: Blob}[]) => Promise<void>} */
  changeFiles = (changes) =>
    this.act(async () => {
      const [before, { model, project }] = [this.moment, this];
      let [now, refusals] = [project, /** @type {string[]} */ ([])];
      for (const { name, content } of changes) {
        try {
          now = await json(["files", name], { method: content ? "PUT" : "DELETE", body: content });
        } catch (error) {
          refusals = [
            ...refusals,
            ...reasonsOf(error).map((reason) => (reason.includes(name) ? reason : `${name}: ${reason}`)),
          ];
        }
      }
      if (now !== project) {
        [this.past, this.future] = [[], []];
        this.#show(now);
        const added = now.families.find(({ name }) => !project.families.some((old) => old.name === name));
        const tab = this.model !== model ? "building" : before.tab;
        const afresh = { tab, family: added?.name ?? before.family, selection: added ? [] : before.selection };
        // The choices stay if the family still allows them.
        const stays = !added && !before.selection.length && this.#family(before.family);
        const linked = this.#family(this.#awaited?.family ?? null) && this.#awaited;
        if (linked) this.#awaited = null;
        await this.#go(linked || { ...afresh, choices: stays ? before.choices : undefined }).catch(() =>
          this.#go(afresh),
        );
      }
      this.problems = refusals;
    });
}
