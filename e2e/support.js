import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import puppeteer from "puppeteer-core";

/** The binary under test. */
export const RDFIG =
  resolve(process.env.RDFIG ?? fileURLToPath(new URL("../target/debug/rdfig", import.meta.url)));

/** An empty directory, which lasts until the tests end. */
export function scratch() {
  const directory = mkdtempSync(join(tmpdir(), "rdfig-e2e-"));
  process.on("exit", () => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function rdfig(directory, ...words) {
  return spawnSync(RDFIG, words, { cwd: directory, encoding: "utf8", maxBuffer: 1 << 26 });
}

/** Starts `rdfig explore` in `directory`, and a browser on its page. */
export async function explore(directory) {
  const server = spawn(RDFIG, ["explore", "--port", "0", "--no-open"], { cwd: directory });
  process.on("exit", () => server.kill());
  const [address] = await once(createInterface(server.stdout), "line");
  const browser = await puppeteer.launch({
    executablePath: process.env.CHROME ?? "/usr/bin/chromium",
    // Chromium's sandbox does not start for root, which a container's user often is.
    args: process.getuid?.() === 0 ? ["--no-sandbox"] : [],
    defaultViewport: { width: 1440, height: 810 },
  });
  const page = await browser.newPage();
  const stop = () => browser.close().then(() => server.kill());
  return { address, page, stop };
}
