// The page's changes are the user's: they outlast saves, mistakes and restarts, and the controls
// never wait for a drawing.

import assert from "node:assert/strict";
import { once } from "node:events";
import { after, afterEach, beforeEach, test } from "node:test";
import { control, explore, serve, slider } from "./support.js";

// `slow` would take many minutes.
const CONFIG = `
[source.noise]
model = "gaussian"
variance = 4
[source.tern]
pmf = [0.5, 0.3, 0.2]
[figure.dispersion_curves]
p = [0.1, 0.3]
[figure.styled]
kind = "rate_distortion_curves"
p = [0.1, 0.3]
series."p=0.3".colour = "#123456"
[figure.rate_vs_blocklength]
[figure.slow]
kind = "bound_gap"
grid = "every"
n = { from = 1001, to = 20000 }
`;
const { directory, server, address, page, complaints, save, stop, text, value, until, pictured, visit, type } = await explore(CONFIG);
after(stop);
afterEach(() => assert.deepEqual(complaints.splice(0), []));
beforeEach(async () => {
  await page.goto("about:blank");
  save(CONFIG);
  await fetch(`${address}config`);
});

const box = (key) => `${control(key)} input[type=text]`;
const isDrawnIn = (colour) => page.waitForSelector(`#picture [stroke="${colour}"]`);

test("a slow figure has its own controls at once, and again after a reload", async () => {
  await visit("rate_vs_blocklength");
  await page.click('nav a[href*="slow"]');
  await until("#busy", "Computing");
  assert.equal(await page.$("#picture svg"), null);
  assert.equal(await page.$('[data-key^="figure.rate_vs_blocklength"]'), null);
  await type("p", "0.2");
  await until("#toml", "p = 0.2");
  assert.equal(new URL(page.url()).search, "?show=slow&figure.slow.p=0.2");
  await page.reload();
  await until("#busy", "Computing");
  assert.equal(await value(box("slow.p")), "0.2");
});

test("a change of look does not start a computation again, and one of a parameter does", async () => {
  await page.goto(`${address}?show=slow`);
  await until("#busy", "Computing");
  const views = [];
  const note = (request) => request.url().includes("/view?") && views.push(request.url());
  page.on("request", note);
  await page.click(`${control("zero.show")} > .head > input`);
  await until("#toml", "show = false");
  const restarted = page.waitForRequest((request) => /view\?.*p=0\.2/.test(request.url()));
  await type("p", "0.2");
  await restarted;
  page.off("request", note);
  assert.equal(views.length, 1);
});

test("a change to a series waits while the config lacks that series", async () => {
  await visit("dispersion_curves");
  await page.click(`${control("p=0.3.show")} > .head > input`);
  await pictured("show = false");
  save(CONFIG.replace("0.3]\n[figure.styled]", "0.33]\n[figure.styled]"));
  await pictured("0.33");
  await until("#unused", "no series “p=0.3”.");
  save(CONFIG);
  await pictured("series (p=0.3; show = false)");
  assert.equal(await text("#unused"), "");
});

test("a refused value holds back no other change, before a save or after it", async () => {
  await visit("rate_vs_blocklength");
  await type("p", "0.4");
  await type("distortion", "0.2");
  await pictured("p = 0.4; distortion = 0.2");
  await type("epsilon", "7");
  await until(`${control("epsilon")} .problem`, "must be");
  assert.equal(await page.$("#downloads a[href]"), null);
  save(`${CONFIG}[style]\npreset = "ieee"`);
  await pictured("ieee style; p = 0.4; distortion = 0.2");
  assert.deepEqual(await Promise.all(["p", "distortion", "epsilon"].map((key) => value(box(key)))), ["0.4", "0.2", "7"]);
  await type("p", "0.45");
  await pictured("p = 0.45; distortion = 0.2");
});

test("a save leaves the focus where it is, and a renamed figure gets a word", async () => {
  await visit("styled", "&figure.styled.title=Mine");
  for (const [index, selector] of [slider("p 1"), 'nav a[href*="slow"]'].entries()) {
    await page.focus(selector);
    save(`${CONFIG}[style]\ntype_size = ${11 + index}`);
    await pictured(`${11 + index} pt`);
    assert.ok(await page.$eval(selector, (found) => found === document.activeElement), selector);
  }
  save(CONFIG.replace("figure.styled", "figure.other"));
  await until("#unused", "no figure “styled”. Your changes");
  save(CONFIG);
  await pictured('title = "Mine"');
});

test("a series keeps its look as its parameter is dragged, whether the config or the page gave it", async () => {
  await visit("styled");
  await page.click(`${control("p=0.1.show")} .opener`);
  await type("p=0.1.colour", "#654321");
  await page.select(`${control("p=0.1.line")} select`, "dotted");
  await isDrawnIn("#654321");
  for (const name of ["p 1", "p 2"]) {
    await page.focus(slider(name));
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("ArrowRight");
  }
  await pictured('series (p=0.31; colour = "#123456")');
  await pictured('series (p=0.11; colour = "#654321"; line = "dotted")');
  await isDrawnIn("#123456");
});

test("sources are chosen from a list, and p can be chosen over a default source", async () => {
  await visit("styled");
  for (const name of ["noise", "tern"]) await page.click(`${control("source")} input[value=${name}]`);
  await pictured('source = ["noise", "tern"]');
  await page.click(`${control("source")} input[value=false]`);
  await pictured("p = [0.1, 0.3]");

  await visit("rate_vs_blocklength");
  save(`[defaults]\nsource = "tern"\np = 0.2\n${CONFIG}`);
  await pictured('source = "tern"');
  assert.equal(await page.$(control("p")), null);
  await page.select(`${control("source")} select`, "false");
  await pictured("p = 0.2");
  assert.equal(await value(box("p")), "0.2");
});

test("each of the two buttons that undo does what it says", async () => {
  await visit("styled", "&figure.styled.title=A&figure.slow.p=0.2&style.font=sans");
  await page.click("#undo");
  await pictured("title", false);
  assert.equal(new URL(page.url()).search, "?show=styled&figure.slow.p=0.2&style.font=sans");
  await page.click("#reset");
  await pictured("sans", false);
  assert.equal(new URL(page.url()).search, "?show=styled");
});

test("a stopped server is reported in plain words, and the page goes on once it is back", async () => {
  await visit("rate_vs_blocklength");
  server.kill();
  await once(server, "exit");
  await type("p", "0.25");
  await until("#trouble", "has stopped");
  assert.doesNotMatch(await text("#trouble"), /Error|fetch/);
  const again = await serve(directory, new URL(address).port);
  await pictured("p = 0.25");
  assert.equal(await text("#trouble"), "");
  assert.ok(complaints.splice(0).every((complaint) => complaint.includes("net::ERR_")));
  await page.goto("about:blank");
  again.server.kill();
});
