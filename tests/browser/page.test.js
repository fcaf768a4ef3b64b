// The page, used as people use it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { example, inspect, launch, mortise, serve, settled, visit } from "./support.js";

const [browser, demo, scratch] = [await launch(), await serve(), mkdtempSync(path.join(tmpdir(), "mortise-test-"))];
after(() => Promise.all([browser.close(), demo.stop(), rmSync(scratch, { recursive: true })]));

const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const row = (user, name) => user.page.locator("#schedule tr", { hasText: name });
const state = async (user, name) => (await user.field(name).getAttribute("class")).replace("field ", "");

/** Runs a test as a new visitor of `address`, in whose page nothing may go wrong. */
const asVisitor = (name, address, body) =>
  test(name, async (context) => {
    const user = await visit(browser, demo.url + address);
    context.after(() => user.page.context().close());
    await body(user);
    assert.deepEqual(user.faults, []);
  });

asVisitor("an unmet door is explained, repaired, undone, redone and downloaded", "", async (user) => {
  await user.click("WC door");
  assert.match(await user.text("#inspector .reasons"), /An accessible door is at least 800 mm clear/);
  await user.click("Repair: width = 910 mm");
  assert.match(await row(user, "WC door").innerText(), /configured\s+D1.*910x2010/);
  await user.click("Undo");
  assert.match(await row(user, "WC door").innerText(), /unmet/);
  await user.click("Redo");
  await user.page.reload();
  await settled(user.page);
  assert.match(await user.text("#inspector h2"), /WC door\s+configured/);
  copyFileSync(await user.download("IFC"), path.join(scratch, "repaired.ifc"));
  const { findings, elements } = inspect(path.join(scratch, "repaired.ifc"));
  assert.deepEqual(findings, []);
  assert.match(JSON.stringify(elements), /-910x2010-/);
  assert.match(readFileSync(await user.download("STEP"), "utf8"), /^ISO-10303-21;[^]*-910x2010-/);
  assert.match(readFileSync(await user.download("Report"), "utf8"), /WC door[^]*-910x2010-/);
  assert.ok(readFileSync(await user.download("BOM")).includes("xl/worksheets/sheet2.xml"));
});

asVisitor("the model is the one that the command line writes", "", async (user) => {
  execFileSync(mortise, ["demo", path.join(scratch, "demo")], { stdio: "ignore" });
  assert.ok(readFileSync(await user.download("IFC")).equals(readFileSync(path.join(scratch, "demo/configured.ifc"))));
});

asVisitor("several doors take one finish and keep their sizes, unseen by another user", "", async (user) => {
  const other = await visit(browser, demo.url);
  await user.click("Studio door");
  await other.click("Studio door");
  await user.click("Oak veneer");
  await user.page.getByLabel("Select Bathroom door").click();
  await Promise.all([user.click("Configure 2 elements"), other.click("Leave untouched")]);
  assert.match(await row(user, "Studio door").innerText(), /885x2010-oak/);
  assert.match(await row(user, "Bathroom door").innerText(), /1010x2010-oak/);
  assert.match(await row(other, "Studio door").innerText(), /untouched/);
  assert.match(await row(other, "Bathroom door").innerText(), /1010x2010-white/);
  await user.click("Price");
  await user.page.locator("#schedule th:last-child button").click();
  const prices = (await user.page.locator("#schedule td:last-child").allInnerTexts()).map(
    (it) => parseFloat(it.replace(",", "")) || 0,
  );
  assert.deepEqual(
    prices,
    prices.toSorted((a, b) => b - a),
  );
  await other.page.context().close();
});

asVisitor("a choice outlasts closing its family, and is reported meanwhile", "", async (user) => {
  await user.click("WC door");
  await user.click("Repair: width = 910 mm");
  await user.click("Close Door");
  assert.match(await user.text("#schedule"), /Door\.width = 910 is not used/);
  await user.open(["leaves.csv", "door.family"].map((name) => example(`door/${name}`)));
  assert.match(await row(user, "WC door").innerText(), /configured\s+D1.*910x2010/);
});

asVisitor("two tabs of one visitor keep each other's work, until starting over", "", async (user) => {
  const tab = await user.page.context().newPage();
  await tab.goto(demo.url);
  await tab.getByRole("button", { name: "Studio door" }).click();
  await tab.getByRole("button", { name: "Leave untouched" }).click();
  await settled(tab);
  await user.page.bringToFront();
  await user.click("WC door");
  await user.click("Repair: accessible = no");
  assert.match(await user.text("#tally"), /1 untouched\s+21 configured/);
  user.page.on("dialog", (question) => question.accept());
  await user.page.getByRole("button", { name: "Start over" }).click();
  await user.page.locator("#tally").getByText("1 unmet").waitFor();
});

asVisitor("an element is picked in the 3D view", "", async (user) => {
  await user.page.getByRole("option", { name: "First floor" }).waitFor({ state: "attached" });
  await user.page.getByLabel("Storey").selectOption("First floor");
  const { x, y, width, height } = await user.page.locator("#building-view canvas").boundingBox();
  for (let step = 20; step < 80 && !(await user.page.locator("tr.selected").count()); step++) {
    await user.page.mouse.click(x + (width * step) / 100, y + height / 2);
    await settled(user.page);
  }
  assert.match(await user.text("#inspector"), /First floor/);
});

asVisitor("an excluded value says why and offers its repair, and a link restores all", "#tab=product", async (user) => {
  await user.choose("fire", "EI90");
  assert.deepEqual(await Promise.all(["fire", "selfClosing", "hand"].map((name) => state(user, name))), [
    "chosen",
    "implied",
    "default",
  ]);
  assert.match(await user.text("#article"), /-L75-/);
  await user.page.waitForFunction(() => /^\d/.test(document.getElementById("count").textContent));
  const count = execFileSync(mortise, ["count", example("door/door.family"), "fire=EI90"], { encoding: "utf8" });
  assert.equal(await user.page.locator("#count").getAttribute("title"), count.trim());
  await user.click("Why are values of Self-closing excluded?");
  assert.match(await user.text("dialog"), /A fire door must close by itself/);
  await user.click("Close");
  await user.field("selfClosing").getByRole("checkbox").press("Space");
  await user.click("Withdraw Fire rating = EI90");
  assert.deepEqual([await state(user, "selfClosing"), await state(user, "fire")], ["chosen", "implied"]);
  await user.page.getByLabel("Width", { exact: true }).fill("1234");
  await user.page.keyboard.press("Enter");
  await settled(user.page);
  const other = await visit(browser, user.page.url(), { width: 768, height: 1024 });
  assert.match(await other.text("#article"), /-1234x/);
  assert.deepEqual(
    [await other.text("#summary dl dd#price"), await other.page.evaluate(() => document.documentElement.scrollWidth)],
    [await user.text("#price"), 768],
  );
  await user.page.keyboard.press("Control+z");
  await settled(user.page);
  assert.equal(await state(user, "width"), "default");
  await user.field("hand").locator("select").press("ArrowDown");
  await settled(user.page);
  assert.match(await user.text("#article"), /^D1R/);
  await other.page.context().close();
});

asVisitor("names with markup stay text", "", async (user) => {
  const markup = "<img src=x onerror=alert(1)><b>";
  const family = `family Evil "${markup}" { fits IfcDoor
    attribute look "${markup}" : one of { plain "${markup}", other }
    rule "${markup}": look == plain
    article "${markup}{look}" }`;
  const model = readFileSync(example("house/house.ifc"), "utf8")
    .replace("WC door", markup)
    .replaceAll("First floor", markup);
  await user.click("Close Door");
  await user.open([
    file("<b>evil.ifc", model),
    file("<b>evil.family", family),
    file("<b>bad.family", `family ${markup}`),
  ]);
  assert.ok(
    (await user.text("#problems")).includes(`<b>bad.family:1`) && (await user.text("#problems")).includes(markup),
  );
  await user.click("Close <b>bad.family");
  await user.click("Configure all");
  await user.click(markup);
  await user.choose("look", "other (excluded)");
  for (const place of ["#inspector h2", "#article", "#schedule", "#form", "dialog"])
    assert.ok((await user.text(place)).includes(markup), place);
  assert.equal(await user.page.locator("b, img[src=x]").count(), 0);
});

asVisitor("a family waits for its table, and a file that is no model costs no work", "", async (user) => {
  await user.open(example("door/leaves.csv"));
  assert.match(await user.text("#problems"), /leaves\.csv is a table of Door/);
  await user.open(example("door/door.family"));
  assert.match(await user.text("#problems"), /^door\.family:\d+[^]*leaves\.csv/);
  await user.open([example("door/leaves.csv"), example("house/house.requirements")]);
  assert.equal(await user.page.locator("#problems pre").count(), 0);
  await user.open(file("house.ifc", "not a model"));
  assert.match(await user.text("#problems"), /house\.ifc/);
  await user.click("Lower stair door");
  assert.deepEqual(
    [await state(user, "fireExit"), await user.field("fireExit").getByRole("checkbox").isChecked()],
    ["chosen", true],
  );
});

asVisitor("pieces are added and removed, and a process shows its chart", "", async (user) => {
  const family = `family Rack { part shelves : Shelf[1..3]
    component Shelf { attribute board : one of { wood, steel } }
    time step 1 h
    activity cut { lasts 2 h } }`;
  await user.open(file("rack.family", family));
  await user.click("Product");
  await user.click("Add to shelves");
  await user.choose("shelves[2].board", "steel");
  await user.click("Remove shelves[1]");
  assert.deepEqual(
    [await user.field("shelves[1].board").locator("select").inputValue(), await user.field("shelves[2].board").count()],
    ["steel", 0],
  );
  await user.page.waitForFunction(() => document.querySelector("#plan img")?.naturalWidth > 0);
});

asVisitor("a change shows its proposal and its map", "", async (user) => {
  await user.open(["hydrotreater.family", "design.json"].map((name) => example(`hydrotreater/${name}`)));
  await user.click("Product");
  await user.click("Start a change");
  await user.page.getByLabel("What to change").selectOption({ label: "Fv = 603 m3/h" });
  await user.page.getByLabel("New value").fill("900");
  await user.click("Propose");
  assert.match(await user.text("#change"), /LHSV\s+1\.5 1\/h\s+2\.2\d+ 1\/h/);
  await user.page.waitForFunction(() => document.querySelector("#change img")?.naturalWidth > 0);
  assert.equal(JSON.parse(readFileSync(await user.download("Download the next revision"))).values.Fv, 900);
});

test("a published family is configured without a building and without WebGL", async (context) => {
  execFileSync(mortise, ["publish", example("window/window.family"), "-o", path.join(scratch, "window.step")], {
    stdio: "ignore",
  });
  const [server, plain] = [
    await serve(["--family", path.join(scratch, "window.step")], { MORTISE_TOKEN: "a-token-of-20-letters" }),
    await launch("--disable-3d-apis"),
  ];
  context.after(() => Promise.all([server.stop(), plain.close()]));
  const user = await visit(plain, server.url);
  await user.page.locator("#summary").getByText("needs WebGL").waitFor();
  assert.match(await user.text("#price"), /^\d[\d,]*\.\d\d EUR$/);
  assert.deepEqual(
    [user.faults, user.page.url().includes("token"), await user.page.locator("#tab-building").isHidden()],
    [[], false, true],
  );
});

test("the date of an order is picked from a calendar, and a helper has no field", async (context) => {
  const source = `family Gate {
    order day : date 2027-01-01..2028-12-31 default 2027-01-01
    helper spare : bool
    lookup price : EUR (day down) { 2027-01-01: 100; 2028-01-01: 104 }
  }`;
  writeFileSync(path.join(scratch, "gate.family"), source);
  const server = await serve(["--family", path.join(scratch, "gate.family")]);
  context.after(() => server.stop());
  const user = await visit(browser, server.url);
  assert.deepEqual([await user.text("#price"), await user.field("spare").count()], ["100.00 EUR", 0]);
  await user.field("day").locator("input[type=date]").fill("2028-02-29");
  await settled(user.page);
  assert.deepEqual([await user.text("#price"), await state(user, "day"), user.faults], ["104.00 EUR", "chosen", []]);
});
