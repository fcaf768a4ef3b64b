// The server on a project: decisions, forms, and the project file.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { launch, mortise, serve, visit } from "./support.js";

const STUDIO = "3cUpAvDxfP2x9dxW_6Jhf7";
const WC = "2oS_ocaOvNhvoIXdlnpo85";

/** A folder of the examples with `house.mortise`, and a way to serve that. */
function savedProject(context) {
  const folder = mkdtempSync(path.join(tmpdir(), "mortise-test-"));
  const [file, servers] = [path.join(folder, "house.mortise"), []];
  context.after(async () => {
    await Promise.all(servers.map((server) => server.stop()));
    rmSync(folder, { recursive: true });
  });
  execFileSync(mortise, ["examples", folder], { stdio: "ignore" });
  const job = "configure house.ifc --family door.family --requirements house.ids -o out.ifc --save house.mortise";
  spawnSync(mortise, job.split(" "), { cwd: folder });
  async function start() {
    const server = await serve([file], { TMPDIR: folder });
    servers.push(server);
    const project = await (await fetch(`${server.url}api/projects`, { method: "POST" })).json();
    const send = (route, method, body) =>
      fetch(`${server.url}api/projects/${project.id}${route}`, { method, body: body && JSON.stringify(body) });
    return { server, project, send, json: async (...request) => (await send(...request)).json() };
  }
  return { folder, file, start };
}

test("a server that is killed has every decision that it confirmed", async (context) => {
  const { folder, file, start } = savedProject(context);
  appendFileSync(file, "# Ask the client about oak.\n");
  const confirmed = new Map();
  for (const [round, finish] of ["oak", "steel", "white"].entries()) {
    const { server, project, send } = await start();
    for (const [id, values] of confirmed) assert.deepEqual(project.picks[id] ?? null, values);
    const ids = project.elements.slice(4 * round, 4 * round + 4).map((element) => element.global_id);
    const requests = ids.map(async (id, at) => {
      const values = at ? { finish, closer: null } : null;
      if ((await send("/decisions", "PATCH", { [id]: values })).ok) confirmed.set(id, values);
    });
    // The others are still under way.
    await Promise.race(requests);
    await server.kill();
    await Promise.allSettled(requests);
    assert.ok(confirmed.size > round);
  }
  const { project, send } = await start();
  for (const [id, values] of confirmed) assert.deepEqual(project.picks[id] ?? null, values);
  assert.match(readFileSync(file, "utf8"), /# Ask the client about oak\./);
  spawnSync(mortise, ["configure", file]);
  const download = Buffer.from(await (await send("/downloads/ifc")).arrayBuffer());
  assert.ok(download.equals(readFileSync(path.join(folder, "out.ifc"))));
});

test("a decision returns only what changed, and nothing is solved again", async (context) => {
  const { project, send, json } = await savedProject(context).start();
  const changes = await json("/decisions", "PATCH", { [STUDIO]: { finish: "oak" } });
  assert.deepEqual(
    [changes.revision, changes.picks, changes.elements.map((row) => project.elements[row.position].name)],
    [project.revision + 1, { [STUDIO]: { finish: "oak" } }, ["Studio door"]],
  );
  const form = await json("/form", "POST", { elements: [STUDIO] });
  assert.equal(form.elements[0].article, changes.elements[0].article);
  assert.deepEqual(form.fields.find(({ name }) => name === "finish").decided, ["oak"]);
  assert.ok(!form.fields.find(({ name }) => name === "leaf").valid.includes("L40"), "the IDS asks for 32 dB");
  await send(`/elements/${WC}`);

  const before = await json("");
  assert.deepEqual(before.totals, changes.totals);
  const routes = ["ifc", "step", "report", "bom"].map((kind) => `/downloads/${kind}`);
  for (const route of [
    ...routes,
    "/review",
    "/meshes/products",
    ...before.elements.map((it) => `/elements/${it.global_id}`),
  ])
    assert.equal((await send(route)).status, 200, route);
  await send("/form", "POST", { elements: [STUDIO] });
  await send("/decisions", "PATCH", { [STUDIO]: {} });
  assert.equal((await json("")).searches, before.searches);
});

test("an edit of the served file counts, and a broken one is not written over", async (context) => {
  const { file, start } = savedProject(context);
  const { send, json } = await start();
  appendFileSync(file, `\n[decisions.${WC}]\nset.width = 910  # by hand\n`);
  await send("/decisions", "PATCH", { [STUDIO]: { finish: "oak" } });
  const { picks } = await json("");
  assert.deepEqual([picks[WC], picks[STUDIO]], [{ width: 910 }, { finish: "oak" }]);
  const good = readFileSync(file, "utf8");
  assert.match(good, /# by hand[^]*name = "Studio door"\nset\.finish = "oak"/);

  writeFileSync(file, `${good}half a line`);
  assert.equal((await send("/decisions", "PATCH", { [STUDIO]: { finish: "steel" } })).status, 409);
  assert.equal(readFileSync(file, "utf8"), `${good}half a line`);
  assert.match((await json("")).faults.join(), /not valid TOML/);
  writeFileSync(file, good);
  assert.deepEqual((await json("")).picks[STUDIO], { finish: "oak" });
});

test("a fresh export counts with the next request of any kind", async (context) => {
  const { folder, file, start } = savedProject(context);
  const { send, json } = await start();
  const [model, fresh] = [path.join(folder, "house.ifc"), "0fresh0000000000000000"];
  writeFileSync(model, readFileSync(model, "latin1").replace(STUDIO, fresh), "latin1");
  assert.equal((await send(`/elements/${fresh}`)).status, 200);
  assert.equal((await send("/decisions", "PATCH", { [STUDIO]: { finish: "oak" } })).status, 422);
  appendFileSync(file, `\n[decisions.${fresh}]\nset.finish = "oak"\n`);
  const form = await json("/form", "POST", { elements: [fresh] });
  assert.deepEqual(form.fields.find(({ name }) => name === "finish").decided, ["oak"]);
});

test("the page saves a repair in the project file, and undo takes it out", async (context) => {
  const { file, start } = savedProject(context);
  const [{ server }, browser] = [await start(), await launch()];
  context.after(() => browser.close());
  const user = await visit(browser, server.url);
  assert.match(await user.text("#files"), /saved in\s*house\.mortise/i);
  await user.click("WC door");
  await user.click("Repair: width = 910 mm");
  assert.match(readFileSync(file, "utf8"), /name = "WC door"\nset\."Door\.width" = 910/);
  await user.click("Undo");
  assert.doesNotMatch(readFileSync(file, "utf8"), /WC door/);
  assert.deepEqual(user.faults, []);
});
