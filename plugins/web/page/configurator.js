// One family's choices, and all that follows from them.

import { ask, reasonsOf } from "./api.js";
import { inWords, size } from "./domain.js";

/** In milliseconds. While clicks come faster, the search for the best product would only be cancelled. */
const PAUSE_BEFORE_PROOF = 400;

/** Sends "outcome" when one of the slower answers arrives. */
export class Configurator extends EventTarget {
  /** @type {FamilyInfo | null} */ family = null;
  /** @type {Map<string, Field>} */ fields = new Map();
  /** @type {Map<string, Domain>} */ domains = new Map();
  /** @type {Map<string, Value>} */ chosen = new Map();
  /** What each choice could be changed to. @type {Map<string, Domain>} */ alternatives = new Map();
  /** Each keeps its last value while it is `pending`. */
  outcome = noOutcome();
  /** @type {Set<string>} */ pending = new Set();
  /** The names that were chosen since it was opened. @type {Set<string>} */ touched = new Set();
  #followers = new AbortController();

  /** @type {(question: string, body?: object, signal?: AbortSignal) => Promise<any>} */
  ask = (question, body, signal) =>
    ask(question, { family: this.family?.name, choices: [...this.chosen], ...body }, signal);

  /**
   * @param {FamilyInfo | null} family
   * @param {Pair[]} choices
   */
  async open(family, choices) {
    const [isNew, isDiscrete] = [family !== this.family, family && !family.has_parameters];
    const about = { family: family?.name, choices };
    /** @type {[{fields: Field[]} | null, Reply | null]} */
    const [form, reply] = await Promise.all([
      isDiscrete && isNew ? ask("form", about) : null,
      isDiscrete ? ask("step", { ...about, request: { op: "options" } }) : null,
    ]);
    if (reply && !reply.ok) throw new Error(reply.reasons?.join("\n"));
    if (isNew) [this.fields, this.outcome] = [new Map(form?.fields.map((field) => [field.name, field])), noOutcome()];
    [this.family, this.domains, this.alternatives] = [family, new Map(), new Map()];
    this.touched.clear();
    this.#accept(reply ?? { ok: true, chosen: [] });
  }

  /**
   * A request of the session's protocol.
   * @param {{op: string, name?: string, [key: string]: unknown}} request
   */
  async step(request) {
    /** @type {Reply} */
    const reply = await this.ask("step", { request });
    if (reply.ok) this.#accept(reply);
    if (reply.ok && request.name) this.touched.add(request.name);
    return reply;
  }

  /** @param {Reply} reply */
  #accept({ domains, changed, chosen }) {
    const after = new Map(chosen);
    for (const name of after.keys())
      if (!this.chosen.has(name)) this.alternatives.set(name, this.domains.get(name) ?? []);
    for (const [name, domain] of Object.entries(domains ?? changed ?? {})) this.domains.set(name, domain);
    this.chosen = after;
    this.#followers.abort();
    this.#followers = new AbortController();
    this.pending.clear();
    if (this.fields.size) this.#follow();
  }

  #follow() {
    const { outcome } = this;
    outcome.problems = [];
    const { signal } = this.#followers;
    this.#later("product", "preview", {}, (product) => {
      outcome.product = product;
      if (!product?.is_preview) return;
      this.pending.add("proof");
      const prove = () => this.#later("proof", "product", {}, (best) => (outcome.product = best ?? product));
      setTimeout(() => signal.aborted || prove(), PAUSE_BEFORE_PROOF);
    });
    this.#later("count", "step", { request: { op: "count" } }, (reply) => (outcome.count = reply?.count ?? null));
    if (this.family?.has_process) this.#later("chart", "chart", {}, (chart) => (outcome.chart = chart));
    if (!this.chosen.size) return;
    this.#later(
      "alternatives",
      "alternatives",
      {},
      (reply) => (this.alternatives = new Map(Object.entries(reply?.domains ?? {}))),
    );
  }

  /** @type {(name: string, question: string, body: object, keep: (answer: any) => void) => Promise<void>} */
  #later = async (name, question, body, keep) => {
    const { signal } = this.#followers;
    this.pending.add(name);
    const answer = await this.ask(question, body, signal).catch((error) => {
      if (!signal.aborted && name !== "count") this.outcome.problems.push(`No ${name}: ${reasonsOf(error).join(" ")}`);
      return null;
    });
    if (signal.aborted) return;
    keep(answer);
    this.pending.delete(name);
    this.dispatchEvent(new Event("outcome"));
  };

  /**
   * How a field stands: its value, where that comes from, and the values that need no withdrawal.
   * @param {Field} field
   */
  standing({ name, values }) {
    const valid = this.domains.get(name) ?? [];
    if (this.chosen.has(name)) {
      const others = this.alternatives.get(name);
      return { state: "chosen", value: this.chosen.get(name), valid: others?.length ? others : values };
    }
    if (size(valid) === 1) return { state: "implied", value: /** @type {Value} */ (valid[0]), valid };
    const proposed = this.outcome.product?.values;
    return { state: "default", value: proposed && Object.hasOwn(proposed, name) ? proposed[name] : undefined, valid };
  }

  /** @type {(pair: Pair) => string} */
  describe = ([name, value]) => `${this.fields.get(name)?.title ?? name} = ${inWords(value, this.fields.get(name))}`;
}

/** @returns {{product: Product | null, count: string | null, chart: {svg: string, plan: {optimal: boolean}} | null, problems: string[]}} */
const noOutcome = () => ({ product: null, count: null, chart: null, problems: [] });
