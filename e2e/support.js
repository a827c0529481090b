import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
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

/** How to start each browser so that it saves downloads in a directory. */
const BROWSERS = {
  chromium: (downloadPath) => ({
    executablePath: process.env.CHROME ?? "/usr/bin/chromium",
    // Chromium's sandbox does not start for root, which a container's user often is.
    args: process.getuid?.() === 0 ? ["--no-sandbox"] : [],
    downloadBehavior: { policy: "allow", downloadPath },
  }),
  firefox: (downloadPath) => ({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr",
    extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": downloadPath },
  }),
};

/** Starts `rdfig explore` in `directory`, and gives its process and its address. */
export async function serve(directory, port = "0") {
  const server = spawn(RDFIG, ["explore", "--port", port, "--no-open"], { cwd: directory });
  process.on("exit", () => server.kill());
  const [address] = await once(createInterface(server.stdout), "line");
  return { server, address };
}

/** Starts the explorer on a config, or on the built-in one, and a browser. Gives the means to drive it. */
export async function explore(config, browserName = "chromium") {
  const [directory, downloads] = [scratch(), scratch()];
  const save = (text) => writeFileSync(join(directory, "rdfig.toml"), text);
  if (config) save(config);
  const { server, address } = await serve(directory);
  const defaultViewport = { width: 1440, height: 810 };
  const browser = await puppeteer.launch({ ...BROWSERS[browserName](downloads), defaultViewport });
  const page = await browser.newPage();
  const stop = () => browser.close().then(() => server.kill());

  /** The page's errors, and its requests to other addresses. */
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("request", (request) => {
    if (![address, "data:"].some((start) => request.url().startsWith(start))) complaints.push(request.url());
  });

  const text = (selector) => page.$eval(selector, (found) => found.textContent);
  const value = (selector) => page.$eval(selector, (found) => found.value);
  /** Waits until the element holds `part`, or with `has` false until it does not. */
  const until = (selector, part, has = true) => {
    const check = (selector, part, has) => document.querySelector(selector)?.textContent.includes(part) === has;
    return page.waitForFunction(check, { polling: 20 }, selector, part, has);
  };
  /** Each picture lists its settings in its description. */
  const pictured = (part, has = true) => until("#picture desc", part, has);
  const visit = async (figure, query = "") => {
    await page.goto(`${address}?show=${figure}${query}`);
    await page.waitForSelector("#picture svg");
  };
  /** Replaces the text in a box. */
  const fill = async (selector, text) => {
    const replace = (box, text) => {
      box.focus();
      box.select();
      document.execCommand("insertText", false, text);
    };
    await (await page.waitForSelector(selector, { visible: true })).evaluate(replace, text);
  };
  const type = (key, text) => fill(`${control(key)} input[type=text]`, text);
  return { directory, downloads, server, address, page, complaints, save, stop, text, value, until, pictured, visit, fill, type };
}

/** The selector of the control whose dotted key ends with `key`. */
export const control = (key) => `[data-key$=".${key}"]`;

/** The selector of a slider, by its name. */
export const slider = (name) => `input[type=range][aria-label="${name}"]`;
