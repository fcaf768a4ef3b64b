// Starts `mortise serve` and Chromium.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const mortise =
  process.env.MORTISE ?? path.resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "debug/mortise");
export const example = (name) => path.join(root, "examples", name);

export async function serve(options = [], env = {}) {
  const child = spawn(mortise, ["serve", "--port", "0", "--no-open", ...options], { env: { ...process.env, ...env } });
  const [exit, errors] = [once(child, "close"), []];
  child.stderr.on("data", (text) => errors.push(text));
  for await (const url of createInterface(child.stdout)) {
    child.stdout.resume();
    return { url, stop: () => child.kill() && exit, kill: () => child.kill("SIGKILL") && exit };
  }
  await exit;
  throw new Error(errors.join(""));
}

export function launch(...flags) {
  const name = process.env.MORTISE_CHROMIUM ?? "chromium";
  const executablePath = process.env.PATH.split(path.delimiter)
    .map((folder) => path.resolve(folder, name))
    .find(existsSync);
  return chromium.launch({ executablePath, args: ["--enable-unsafe-swiftshader", ...flags] });
}

/** Waits until every action, and the product that follows from it, is done. */
export const settled = (page) =>
  page.waitForFunction(
    () =>
      document.body.ariaBusy === "false" &&
      !document.querySelector("[aria-busy=true]") &&
      !document.getElementById("proof").textContent.endsWith("…"),
  );

/** A visitor with a browser profile of its own. `faults` collects errors, and requests to other hosts. */
export async function visit(browser, url, viewport = { width: 1400, height: 900 }) {
  const [page, faults] = [await (await browser.newContext({ viewport })).newPage(), []];
  page.setDefaultTimeout(90_000);
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (line) => line.type() === "error" && !/status of 4/.test(line.text()) && faults.push(line.text()));
  page.on("request", (request) => new URL(request.url()).origin === new URL(url).origin || faults.push(request.url()));
  await page.goto(url);
  await settled(page);
  const done =
    (action) =>
    async (...given) => {
      await action(...given);
      await settled(page);
    };
  return {
    page,
    faults,
    text: (selector) => page.locator(selector).innerText(),
    field: (name) => page.locator(`[data-name="${name}"]`),
    click: done((name) => page.getByRole("button", { name, exact: true }).first().click()),
    choose: done((name, label) => page.locator(`[data-name="${name}"] select`).selectOption({ label })),
    open: done((files) => page.setInputFiles("#chooser", files)),
    async download(name) {
      const [download] = await Promise.all([page.waitForEvent("download"), this.click(name)]);
      return download.path();
    },
  };
}

/** What IfcOpenShell makes of a model. */
export const inspect = (model) =>
  JSON.parse(
    execFileSync("bash", [path.join(root, "tests/python/run"), path.join(root, "tests/python/inspect_ifc.py"), model], {
      maxBuffer: 1 << 28,
    }),
  );
