// The server's guards and limits.

import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { text } from "node:stream/consumers";
import { after, test } from "node:test";
import { example, serve } from "./support.js";

const demo = await serve();
after(demo.stop);

/** Unlike `fetch`, this sends any header. */
const send = (server, method, route, body, headers = {}) =>
  new Promise((resolve, reject) => {
    const answer = async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) });
    const content = typeof body === "object" && !Buffer.isBuffer(body) ? JSON.stringify(body) : body;
    request(server.url, { method, path: route, headers, agent: false }, answer).on("error", reject).end(content);
  });
const create = async (server) => `/api/projects/${JSON.parse((await send(server, "POST", "/api/projects")).body).id}`;

test("other hosts and origins are refused, under a strict policy", async () => {
  const status = async (headers) => (await send(demo, "POST", "/api/projects", undefined, headers)).status;
  const foreign = [
    { host: "site.test" },
    { host: "127.0.0.1.site.test" },
    { origin: "http://site.test" },
    { origin: "null" },
    { origin: "http://127.0.0.1:1" },
  ];
  for (const headers of foreign) assert.equal(await status(headers), 403, JSON.stringify(headers));
  for (const host of ["localhost:80", "[::1]:80"]) assert.equal(await status({ host, origin: `http://${host}` }), 200);
  assert.match(
    (await send(demo, "GET", "/")).headers["content-security-policy"],
    /^default-src 'none'; script-src 'self';/,
  );
});

test("any address but loopback needs a token, and a weak one is refused", async (context) => {
  const server = await serve(["--host", "0.0.0.0", "--family", example("window/window.family")]);
  context.after(server.stop);
  const status = async (token) =>
    (await send(server, "POST", "/api/projects", undefined, token && { authorization: `Bearer ${token}` })).status;
  assert.deepEqual(
    [await status(), await status("0".repeat(32)), await status(/#token=(\w{32})$/.exec(server.url)[1])],
    [401, 401, 200],
  );
  await assert.rejects(serve([], { MORTISE_TOKEN: "short" }), /at least 16/);
});

test("no request names a path, and only built-in formats are read", async () => {
  const project = await create(demo);
  for (const name of ["../a.family", "/a.family", "a\\b.family", "..", "C:a.family"]) {
    assert.match(
      (await send(demo, "PUT", `${project}/files/${encodeURIComponent(name)}`, "")).body,
      /not a plain file name/,
    );
  }
  const family = `family A { working module leaf { instances from "${example("door/leaves.csv")}" } }`;
  assert.match((await send(demo, "PUT", `${project}/files/a.family`, family)).body, /in or below the folder/);
  assert.match(
    (await send(demo, "PUT", `${project}/files/a.tryton`, "x")).body,
    /"a\.tryton: these are not requirements in any known format/,
  );
  for (const route of ["/../Cargo.toml", "/types.d.ts", "/api/projects/unknown"])
    assert.equal((await send(demo, "GET", route)).status, 404);
});

test("a step is a request of the session on the choices given", async () => {
  const project = await create(demo);
  const step = async (choices, request) =>
    JSON.parse((await send(demo, "POST", `${project}/family/step`, { family: "Door", choices, request })).body);
  const taken = await step([["hand", "left"]], { op: "set", name: "fire", value: "T90" });
  assert.deepEqual(
    [taken.chosen, taken.changed.leaf],
    [
      [
        ["hand", "left"],
        ["fire", "EI90"],
      ],
      ["L75"],
    ],
  );
  assert.deepEqual((await step(taken.chosen, { op: "revise", name: "leaf", value: "L40" })).withdrawn, {
    fire: "EI90",
  });
  assert.match(
    (await step([...taken.chosen, ["leaf", "L40"]], { op: "options" })).reasons.join(),
    /do not go together.*fire rating/,
  );
  assert.match((await step([], { op: "fly" })).reasons[0], /not a request/);
  assert.equal((await step([], { op: "complete", seconds: 0 })).unknown, true);
});

test("shapes of the supertype are drawn, and those that cannot be made are counted", async () => {
  const [project, house] = [await create(demo), readFileSync(example("house/house.ifc"), "utf8")];
  async function drawn(model) {
    await send(demo, "PUT", `${project}/files/a.ifc`, model);
    const bytes = Buffer.from(await (await fetch(new URL(`${project}/meshes/model`, demo.url))).arrayBuffer());
    const { objects, undrawn } = JSON.parse(bytes.subarray(4, 4 + bytes.readUInt32LE(0)));
    return [objects.length, undrawn];
  }
  const [count, undrawn] = await drawn(house);
  assert.deepEqual([count > 22, undrawn], [true, 0]);
  assert.deepEqual(await drawn(house.replaceAll("IFCPRODUCTDEFINITIONSHAPE", "IFCPRODUCTREPRESENTATION")), [count, 0]);
  assert.deepEqual(await drawn(house.replace(/#(\d+)=IFCLOCALPLACEMENT\([^,]*,/g, "#$1=IFCLOCALPLACEMENT(#$1,")), [
    0,
    count,
  ]);
});

test("uploads and projects are bounded, and nothing stays behind", async () => {
  const folder = mkdtempSync(path.join(tmpdir(), "mortise-test-"));
  const server = await serve(["--family", example("window/window.family")], { TMPDIR: folder });
  try {
    const project = await create(server);
    assert.equal(
      (await send(server, "PUT", `${project}/files/house.ifc`, readFileSync(example("house/house.ifc")))).status,
      200,
    );
    const refused = await send(server, "PUT", `${project}/files/large.ifc`, undefined, { "content-length": 2 ** 30 });
    assert.deepEqual(
      [refused.status, JSON.parse(refused.body).reasons],
      [413, ["this request may have at most 256 MiB"]],
    );
    for (let count = 1; count < 200; count++) await create(server);
    assert.match((await send(server, "POST", "/api/projects")).body, /200 projects are in use/);
    await send(server, "DELETE", project);
    assert.equal((await send(server, "POST", "/api/projects")).status, 200);
  } finally {
    await server.stop();
  }
  assert.deepEqual(readdirSync(folder), []);
  rmSync(folder, { recursive: true });
});
