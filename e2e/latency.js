// Usage: RDFIG=target/release/rdfig node e2e/latency.js
// Drags the first slider of each of the tutorial's figures, and prints how long the picture takes:
// from the input event to the end of the frame that paints the new SVG.

import { explore } from "./support.js";

const STEPS = 30;

const { address, page, stop } = await explore();
await page.goto(address);
await page.waitForSelector("#picture svg");

async function drag(steps) {
  const slider = document.querySelector("input[type=range]");
  const times = [];
  for (let step = 0; step < steps; step++) {
    const changed = new Promise((resolve) => new MutationObserver(resolve).observe(picture, { childList: true, subtree: true }));
    const start = performance.now();
    // To and fro, so that a list's first value never meets its second.
    if (step % 10 < 5) slider.stepUp();
    else slider.stepDown();
    slider.dispatchEvent(new Event("input"));
    await changed;
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    times.push(performance.now() - start);
  }
  return times;
}

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1].toFixed(0).padStart(4);
const all = [];
for (const name of await page.$$eval("nav a", (links) => links.map((link) => link.textContent))) {
  await page.goto(`${address}?show=${name}`);
  await page.waitForSelector("#picture svg");
  const times = (await page.$("input[type=range]")) ? await page.evaluate(drag, STEPS) : [];
  if (times.length > 0) console.log(`${median(times)} ms  ${name}`);
  all.push(...times);
}
console.log(`${median(all)} ms  the median of all`);
await stop();
