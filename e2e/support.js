import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The binary under test. */
export const RDFIG =
  process.env.RDFIG ?? fileURLToPath(new URL("../target/debug/rdfig", import.meta.url));

/** An empty directory, which lasts until the tests end. */
export function scratch() {
  const directory = mkdtempSync(join(tmpdir(), "rdfig-e2e-"));
  process.on("exit", () => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function rdfig(directory, ...words) {
  return spawnSync(RDFIG, words, { cwd: directory, encoding: "utf8", maxBuffer: 1 << 26 });
}
