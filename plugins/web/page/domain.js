// Domains: lists of values, in which a long run of numbers is {from, to, step}.

/** @type {(entry: Value | Run) => entry is Run} */
const isRun = (entry) => typeof entry === "object" && entry !== null;

/** Adding steps in floating point leaves noise in the last digits. */
const tidy = (/** @type {number} */ number) => Number(number.toPrecision(14));

/** @type {(run: Run) => number} */
const length = ({ from, to, step }) => Math.round((to - from) / step) + 1;

/** @type {(run: Run, wanted: number) => number} */
const snap = ({ from, to, step }, wanted) =>
  tidy(from + Math.round((Math.min(Math.max(wanted, from), to) - from) / step) * step);

/** @type {(domain: Domain) => number} */
export const size = (domain) => domain.reduce((/** @type {number} */ sum, it) => sum + (isRun(it) ? length(it) : 1), 0);

/** @type {(domain: Domain, value: Value) => boolean} */
export const has = (domain, value) =>
  domain.some((it) => (isRun(it) ? typeof value === "number" && snap(it, value) === tidy(value) : it === value));

/** @type {(domain: Domain) => Value[]} */
export const valuesOf = (domain) =>
  domain.flatMap((it) =>
    isRun(it) ? Array.from({ length: length(it) }, (_, at) => tidy(it.from + at * it.step)) : [it],
  );

/** @type {(domain: Domain) => Run[]} */
export const runsOf = (domain) =>
  domain.flatMap((it) => (isRun(it) ? [it] : typeof it === "number" ? [{ from: it, to: it, step: 1 }] : []));

/** @type {(domain: Domain, wanted: number) => number} */
export const nearest = (domain, wanted) =>
  runsOf(domain)
    .map((run) => snap(run, wanted))
    .reduce((best, it) => (Math.abs(it - wanted) < Math.abs(best - wanted) ? it : best));

/** @type {(domain: Domain) => number} */
export const finestStep = (domain) => Math.min(...domain.filter(isRun).map((run) => run.step), Infinity);

/**
 * The excluded values of a short domain. Of a long one, those at its ends and beside the valid ones.
 * @type {(all: Domain, valid: Domain) => Value[]}
 */
export function excluded(all, valid) {
  const [step, ends] = [finestStep(all), runsOf(all).flatMap(({ from, to }) => [from, to])];
  const beside = () => runsOf(valid).flatMap(({ from, to }) => [from - step, to + step].map((it) => nearest(all, it)));
  const tried = size(all) > 100 && step < Infinity ? [...beside(), ...ends, null] : valuesOf(all);
  return [...new Set(tried)].filter((value) => has(all, value) && !has(valid, value));
}

/** @type {(value: Value | undefined, about?: {unit: string | null, labels?: Field["labels"]}) => string} */
export function inWords(value, about) {
  if (value === null || value === undefined) return "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return `${Number(value.toPrecision(9))} ${about?.unit ?? ""}`.trim();
  return about?.labels?.find((label) => label.value === value)?.title ?? value;
}
