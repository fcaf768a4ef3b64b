// The benchmark `page` of tests/bench/run. Its arguments are the models to open.

import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launch, serve, settled, visit } from "./support.js";

const VISITORS = 50;
const CLICKS = 20;

function report(job, times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => `${sorted[Math.ceil(share * sorted.length) - 1].toFixed(0)} ms`;
  console.log(`| ${job} | ${times.length} | ${at(0.5)} | ${times.length < 100 ? "" : at(0.99)} |`);
}

function seeded(seed) {
  return (count) => (seed = (seed * 48271) % 2147483647) % count;
}

/** From the change of a control until the frame that shows the answer. */
async function clicks(browser, url) {
  const [{ page }, times, below] = [await visit(browser, `${url}#tab=product`), [], seeded(1)];
  for (let click = 0; click < 100; click++) {
    const timed = async ([field, value]) => {
      const open = document.querySelectorAll(".field.default select");
      const select = open[field % open.length];
      const options = [...select.options].filter((option) => !option.className);
      const start = performance.now();
      select.selectedIndex = options[value % options.length].index;
      select.dispatchEvent(new Event("change"));
      await new Promise((done) =>
        new MutationObserver(done).observe(document.body, { attributeFilter: ["aria-busy"] }),
      );
      await new Promise(requestAnimationFrame);
      return performance.now() - start;
    };
    times.push(await page.evaluate(timed, [below(1000), below(1000)]));
    if (click % 4 === 3) await page.getByRole("button", { name: "Clear all" }).click();
    await settled(page);
  }
  report("a click on the door's form", times);
  await page.context().close();
}

/** From choosing the file until the frame that shows it in 3D. */
async function building(browser, url, model) {
  const times = [];
  for (let run = 0; run < 3; run++) {
    const user = await visit(browser, url);
    await user.page.getByRole("option", { name: "All storeys" }).waitFor({ state: "attached" });
    await user.page.evaluate(() => document.getElementById("storey").replaceChildren());
    const start = performance.now();
    await user.page.setInputFiles("#chooser", model);
    await user.page.waitForFunction(() => document.getElementById("storey").length > 0);
    await user.page.locator("#building-view").screenshot();
    times.push(performance.now() - start);
    await user.page.context().close();
  }
  report(`${path.basename(model)} appears`, times);
}

/** Each visitor has a project, and makes all the requests that the page makes for a click. */
async function visitors(url, pause) {
  const times = { all: [], proofs: [] };
  async function post(route, body) {
    const start = performance.now();
    const response = await fetch(`${url}api/projects${route}`, { method: "POST", body: JSON.stringify(body) });
    const answer = await response.json();
    if (!response.ok || answer.ok === false) throw new Error(`${route}: ${answer.reasons}`);
    times.all.push(performance.now() - start);
    return answer;
  }
  /** The search for the best product, which the page begins after a pause and gives up at the next click. */
  async function prove(id, choices, signal) {
    try {
      await sleep(400, null, { signal });
      const [start, body] = [performance.now(), JSON.stringify({ family: "Door", choices })];
      const response = await fetch(`${url}api/projects/${id}/family/product`, { method: "POST", body, signal });
      if (!response.ok) throw new Error(await response.text());
      await response.json();
      times.proofs.push(performance.now() - start);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }
  async function visitor(below) {
    const { id } = await post("");
    let [domains, choices, proof] = [{}, [], new AbortController()];
    const ask = (question, request) => post(`/${id}/family/${question}`, { family: "Door", choices, request });
    for (let click = 0; click < CLICKS; click++) {
      await sleep(below(2 * pause + 1));
      proof.abort();
      if (click % 10 === 0) {
        choices = [];
        ({ domains } = await ask("step", { op: "options" }));
      }
      const open = Object.entries(domains).filter(([, values]) => values.length > 1 || values[0]?.from);
      const [name, values] = open[below(open.length)];
      const entry = values[below(values.length)];
      const value =
        entry?.from === undefined
          ? entry
          : entry.from + entry.step * below(Math.floor((entry.to - entry.from) / entry.step));
      const { chosen, changed } = await ask("step", { op: "set", name, value });
      [choices, domains] = [chosen, { ...domains, ...changed }];
      const [product] = await Promise.all([ask("preview"), ask("alternatives"), ask("step", { op: "count" })]);
      if (product.is_preview) prove(id, choices, (proof = new AbortController()).signal);
    }
    proof.abort();
  }
  await Promise.all(Array.from({ length: VISITORS }, (_, at) => visitor(seeded(7919 * (at + 1)))));
  const pace = `${VISITORS} visitors, ${pause ? `a click every ${pause / 1000} s` : "no pause"}`;
  report(`${pace}: requests`, times.all);
  if (times.proofs.length) report(`${pace}: proofs done before the next click`, times.proofs);
}

const [browser, server] = [await launch(), await serve()];
try {
  console.log("| job | times | median | 99th percentile |\n|---|---:|---:|---:|");
  await clicks(browser, server.url);
  for (const model of process.argv.slice(2)) await building(browser, server.url, model);
  for (const pause of [1000, 0]) await visitors(server.url, pause);
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
