// What browsers do differently: sliders, the clipboard and downloads, in Chromium and in Firefox.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { explore, rdfig, slider } from "./support.js";

const CONFIG = `
[figure.dispersion_curves]
p = [0.1, 0.3]
[figure.finite_blocklength]
n = [10, 20]
[figure.bound_gap]
grid = "every"
n = { from = 1001, to = 20000 }
`;

for (const browser of ["chromium", "firefox"]) {
  describe(browser, () => {
    let it;
    before(async () => {
      it = await explore(CONFIG, browser);
    });
    after(() => it.stop());
    afterEach(() => assert.deepEqual(it.complaints.splice(0), []));

    /** Presses Copy, and gives what a paste then inserts. */
    async function copy() {
      await it.page.click("#copy");
      await it.until("#copy", "Copied");
      const area = await it.page.evaluateHandle(() => document.querySelector("main").appendChild(document.createElement("textarea")));
      await area.focus();
      await it.page.keyboard.down("Control");
      await it.page.keyboard.press("v");
      await it.page.keyboard.up("Control");
      return area.evaluate((area) => {
        area.remove();
        return area.value;
      });
    }

    test("a drag moves the figure, and the copied TOML builds the file that is downloaded", { timeout: 60_000 }, async () => {
      const { page, directory, downloads } = it;
      await it.visit("dispersion_curves");
      const track = await (await page.$(slider("p 2"))).boundingBox();
      const at = (share) => [track.x + share * track.width, track.y + track.height / 2];
      await page.mouse.move(...at(0.3));
      await page.mouse.down();
      await page.mouse.move(...at(0.5), { steps: 20 });
      await page.mouse.up();
      await it.pictured("p = [0.1, 0.5]");

      writeFileSync(join(directory, "copied.toml"), await copy());
      assert.equal(rdfig(directory, "figures", "--config", "copied.toml", "--format", "eps").status, 0);
      const built = readFileSync(join(directory, "figures", "dispersion_curves.eps"));
      await page.click("#downloads [data-format=eps]");
      const saved = join(downloads, "dispersion_curves.eps");
      while (!existsSync(saved) || readFileSync(saved).length < built.length) await sleep(20);
      assert.ok(built.equals(readFileSync(saved)));
    });

    test("each press of an arrow key moves a slider", async () => {
      await it.visit("finite_blocklength", "&figure.finite_blocklength.n=[1, 20]");
      for (const name of ["epsilon", "n 1"]) {
        const box = `${slider(name)} + input`;
        await it.page.focus(slider(name));
        for (let presses = 0; presses < 12; presses++) {
          const before = Number(await it.value(box));
          await it.page.keyboard.press("ArrowRight");
          assert.ok(Number(await it.value(box)) > before, `${name} stays at ${before}`);
        }
      }
    });

    test("while a figure is computed, Copy and the downloads give what the controls show", async () => {
      await it.page.goto(`${it.address}?show=bound_gap`);
      await it.until("#busy", "Computing");
      await it.type("p", "0.21");
      assert.match(await copy(), /p = 0\.21\n/);
      assert.match(await it.page.$eval("#downloads a", (link) => link.href), /bound_gap\.p=0\.21/);
      assert.match(await it.text("#busy"), /Computing/);
    });
  });
}
