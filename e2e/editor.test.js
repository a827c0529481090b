// The schema in taplo, the language server of Even Better TOML.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import taplo from "@taplo/lsp";
import { rdfig, scratch } from "./support.js";

const directory = scratch();
writeFileSync(join(directory, "rdfig.schema.json"), rdfig(directory, "schema").stdout);

const replies = new Map();
const diagnostics = new Map();
const server = await taplo.TaploLsp.initialize(
  {
    now: () => new Date(),
    envVar: () => undefined,
    envVars: () => [],
    stdErrAtty: () => false,
    stdin: async () => new Uint8Array(),
    stdout: async (bytes) => bytes.length,
    stderr: async (bytes) => bytes.length,
    glob: () => [],
    readFile: async (path) => readFileSync(path),
    writeFile: async () => {},
    urlToFilePath: fileURLToPath,
    isAbsolute,
    cwd: () => directory,
    findConfigFile: () => undefined,
  },
  {
    onMessage({ id, method, params, result }) {
      if (method === "workspace/configuration") {
        // With no catalogue of schemas, the server stays off the network.
        const settings = { schema: { enabled: true, catalogs: [] } };
        setTimeout(() => server.send({ jsonrpc: "2.0", id, result: params.items.map(() => settings) }));
      } else if (method === "textDocument/publishDiagnostics") {
        diagnostics.set(params.uri, [...(diagnostics.get(params.uri) ?? []), ...params.diagnostics]);
      } else if (!method) {
        replies.get(id)(result);
      }
    },
  },
);
after(() => server.dispose());

function request(method, params) {
  return new Promise((resolve) => {
    const id = replies.size + 1;
    replies.set(id, resolve);
    server.send({ jsonrpc: "2.0", id, method, params });
  });
}

const pause = () => new Promise((resolve) => setTimeout(resolve, 30));
const folder = { uri: pathToFileURL(directory).href, name: "test" };
await request("initialize", { capabilities: {}, workspaceFolders: [folder] });

let opened = 0;

/** Opens a config. The result is a cursor at the start of its last line. */
async function open(config) {
  const path = join(directory, `${opened++}.toml`);
  const [uri, text] = [pathToFileURL(path).href, `#:schema ./rdfig.schema.json\n${config}`];
  writeFileSync(path, text);
  const textDocument = { uri, languageId: "toml", version: 1, text };
  server.send({ jsonrpc: "2.0", method: "textDocument/didOpen", params: { textDocument } });
  for (let waits = 0; !diagnostics.has(uri) && waits < 1000; waits++) await pause();
  await pause();
  return { textDocument: { uri }, position: { line: text.split("\n").length - 1, character: 0 } };
}

async function completions(config) {
  const items = await request("textDocument/completion", await open(config));
  return (items ?? []).map((item) => item.label);
}

test("a figure's keys are completed, and explained on hover", async () => {
  const named = await completions("[figure.bound_gap]\n");
  assert.ok(named.includes("epsilon") && named.includes("x_label"), `${named}`);
  assert.ok((await completions('[figure.mine]\nkind = "bound_gap"\n')).includes("epsilon"));
  for (const table of ["[figure.bound_gap]", '[figure.mine]\nkind = "bound_gap"']) {
    const hover = await request("textDocument/hover", await open(`${table}\nepsilon = 0.1`));
    assert.match(hover?.contents.value ?? "", /probability/);
  }
});

test("the ids of a figure's series, and the keys of a series and of a mark, are completed", async () => {
  const figure = '[figure.mine]\nkind = "finite_blocklength"\n';
  assert.ok((await completions(`${figure}[figure.mine.series]\n`)).includes("converse"));
  assert.ok((await completions(`${figure}[figure.mine.series.codec]\n`)).includes("data"));
  assert.ok((await completions(`${figure}[[figure.mine.mark]]\n`)).includes("text"));
});

test("the schema and rdfig agree on each spelling", async () => {
  const accepted = [
    "x_label = false",
    "title = true",
    "x_range = { from = 10, to = 500 }",
    "y_range = [0, 0.5]",
    'p = "0.3"',
    "p = [0.3]",
    'distortion = "1/9"',
    "n = 1e3",
    'n = { from = 10, to = 99, points = 5, spacing = "LOG" }',
    'x_scale = "linear"\nx_range = [500, 0]\nx_ticks = [0, 250]\ny_ticks = false\nnote = false',
    'series.converse = { color = "teal", line = "dash-dot", marker = false, label = false }',
    "series.mine = { data = [[100, 0.5, 0.1], [200, nan, 0]], error = 3 }",
    'mark = [{ x = 100, text = "Here" }]',
    'with = "b"\n[figure.b]\nkind = "plot"\nwrite = false',
    '[figure.panels]\nof = ["finite_blocklength"]\ncolumns = 1',
    'legend = "Top left"',
    "legend = false",
    'third_order = "true"',
    'kind = "binary_entropy"',
    '[output]\ndpi = 300.0\nformats = "SVG"',
    "[source.a]\npmf = [0.5, 0.5]\nmatrix = [[-1, inf], [1, 0]]",
    '[source.a]\npmf = ["1/3", "2/3"]',
  ];
  const refused = [
    "x_label = true",
    "x_range = { from = 10 }",
    "p = 30",
    'p = "0,3"',
    "p = [0.1, 0.2]",
    "n = 2.5",
    'legend = "middle"',
    'series.converse.line = "wavy"',
    "mark = [{ x = 100, z = 1 }]",
    'of = ["finite_blocklength"]',
    "codewords = 4",
    'kind = "binary_entropy"\nepsilon = 0.1',
    "[figure.mine]\np = 0.2",
    "[output]\ndirectory = false",
  ];
  for (const lines of [...accepted, ...refused]) {
    const { uri } = (await open(`[figure.finite_blocklength]\n${lines}\n`)).textDocument;
    const verdicts = {
      rdfig: rdfig(directory, "list", "--config", fileURLToPath(uri)).status === 0,
      schema: diagnostics.get(uri).length === 0,
    };
    const expected = accepted.includes(lines);
    assert.deepEqual(verdicts, { rdfig: expected, schema: expected }, lines);
  }
});
