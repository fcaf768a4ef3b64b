// The control for each kind of field. Excluded values stay in it, and can be picked.

import { finestStep, has, inWords, nearest, runsOf, size, valuesOf } from "./domain.js";
import { button, fill, make } from "./dom.js";

/** @typedef {{element: HTMLElement, show: (value: Value | undefined, valid: Domain) => void}} Control */
/** @typedef {(field: Field, label: string, pick: (value: Value) => void) => Control} Maker */

const LIST_KEYS = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
]);
const SLIDER_KEYS = new Map([
  ["ArrowRight", 1],
  ["ArrowUp", 1],
  ["ArrowLeft", -1],
  ["ArrowDown", -1],
]);
const DATE_UNIT = "yyyymmdd";
const MOST_LISTED_MEASURES = 24;
const MOST_LISTED_NUMBERS = 400;

/** @type {Maker} */
export function control(field, label, pick) {
  const count = size(field.values);
  if (count === 2 && has(field.values, true) && has(field.values, false)) return checkBox(field, label, pick);
  if (count === field.labels.length && field.labels.every((it) => it.colour)) return swatches(field, label, pick);
  if (field.unit === DATE_UNIT) return calendar(field, label, pick);
  const isLong = field.unit !== null && count > (field.unit ? MOST_LISTED_MEASURES : MOST_LISTED_NUMBERS);
  return (isLong ? slider : dropDown)(field, label, pick);
}

/** @type {Maker} */
function checkBox(_, ariaLabel, pick) {
  const box = make("input", { type: "checkbox", ariaLabel, onchange: () => pick(box.checked) });
  const words = make("span");
  return {
    element: make("label", { className: "check" }, box, words),
    show(value) {
      [box.checked, box.indeterminate] = [value === true, value === undefined];
      words.textContent = value === undefined ? "" : inWords(value);
    },
  };
}

/** @type {Maker} */
function calendar(field, ariaLabel, pick) {
  const days = field.values.filter((it) => typeof it === "string");
  const input = make("input", { type: "date", ariaLabel, min: days[0], max: days[days.length - 1] });
  // While a year is being typed, the date lies outside the bounds.
  input.onchange = () => input.value !== "" && input.validity.valid && pick(input.value);
  return {
    element: input,
    show(value) {
      if (input !== document.activeElement) input.value = typeof value === "string" ? value : "";
    },
  };
}

/** @type {Maker} */
function swatches(field, ariaLabel, pick) {
  const buttons = field.labels.map(({ value, colour }) => {
    const swatch = button("", () => pick(value), "swatch");
    swatch.style.backgroundColor = `rgb(${colour})`;
    return swatch;
  });
  const words = make("span");
  return {
    element: make("div", { className: "swatches", role: "group", ariaLabel }, ...buttons, words),
    show(shown, valid) {
      field.labels.forEach(({ value }, at) => {
        const title = inWords(value, field) + (has(valid, value) ? "" : " (excluded)");
        Object.assign(buttons[at], { title, ariaLabel: title, ariaPressed: String(value === shown) });
        buttons[at].classList.toggle("excluded", !has(valid, value));
      });
      words.textContent = shown === undefined ? "" : inWords(shown, field);
    },
  };
}

/** @type {Maker} */
function dropDown(field, ariaLabel, pick) {
  const values = valuesOf(field.values);
  const options = values.map(() => make("option"));
  const select = make("select", { ariaLabel, onchange: () => pick(values[select.selectedIndex]) }, ...options);
  // In a closed list an arrow picks at once, and would never get past an excluded value.
  select.onkeydown = (event) => {
    const direction = event.altKey ? undefined : LIST_KEYS.get(event.key);
    if (!direction) return;
    event.preventDefault();
    const ahead = options.filter((it) => !it.className && (it.index - select.selectedIndex) * direction > 0);
    const next = ahead.at(direction > 0 ? 0 : -1);
    if (next) pick(values[(select.selectedIndex = next.index)]);
  };
  return {
    element: select,
    show(shown, valid) {
      values.forEach((value, at) => {
        const text = inWords(value, field) + (has(valid, value) ? "" : " (excluded)");
        if (options[at].textContent !== text)
          Object.assign(options[at], { textContent: text, className: has(valid, value) ? "" : "excluded" });
      });
      select.selectedIndex = shown === undefined ? -1 : values.indexOf(shown);
    },
  };
}

/** @type {Maker} */
function slider(field, ariaLabel, pick) {
  const runs = runsOf(field.values);
  const [least, most, finest] = [runs[0].from, runs[runs.length - 1].to, finestStep(field.values)];
  const bounds = {
    min: String(least),
    max: String(most),
    step: runs.length === 1 && finest < Infinity ? String(finest) : "any",
  };
  const range = make("input", { type: "range", ariaLabel: `${ariaLabel}, slider`, ...bounds });
  const number = make("input", { type: "number", ariaLabel, ...bounds });
  range.oninput = () => (number.valueAsNumber = nearest(field.values, range.valueAsNumber));
  range.onchange = () => pick(nearest(field.values, range.valueAsNumber));
  range.onkeydown = (event) => {
    const direction = SLIDER_KEYS.get(event.key);
    if (!direction || range.step !== "any") return;
    event.preventDefault();
    const now = nearest(field.values, range.valueAsNumber);
    const beside = runs.flatMap(({ from, to, step }) => [from, to, nearest(field.values, now + direction * step)]);
    const ahead = beside.filter((it) => (it - now) * direction > 0);
    if (ahead.length) pick((range.valueAsNumber = direction > 0 ? Math.min(...ahead) : Math.max(...ahead)));
  };
  number.onchange = () => number.value !== "" && pick(number.valueAsNumber);
  const track = make("div", { className: "track" });
  const none = has(field.values, null) && button("none", () => pick(null), "link");
  const share = (/** @type {number} */ length) => `${(100 * length) / (most - least)}%`;
  let drawn = "";
  return {
    element: make(
      "div",
      { className: "slider" },
      make("div", {}, track, range),
      number,
      make("span", {}, field.unit),
      none,
    ),
    show(value, valid) {
      // An answer that comes late must not take away what is being typed or dragged.
      const state = JSON.stringify([value, valid]);
      if (
        state === drawn &&
        document.body.ariaBusy === "false" &&
        [number, range].some((it) => it === document.activeElement)
      )
        return;
      drawn = state;
      [number.value, range.valueAsNumber] = typeof value === "number" ? [String(value), value] : ["", least];
      const stretches = runsOf(valid).map(({ from, to }) => {
        const stretch = make("i");
        Object.assign(stretch.style, { left: share(from - least), width: share(to - from) });
        return stretch;
      });
      fill(track, ...stretches);
      range.title = `Valid: ${runsOf(valid)
        .map(({ from, to }) => (from === to ? from : `${from} to ${to}`))
        .join(", ")} ${field.unit}`;
    },
  };
}
