// The rules of docs/architecture.md, held against every import.
import assert from "node:assert/strict";
import { existsSync, globSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const TOP = fileURLToPath(new URL("../", import.meta.url));

const SHARED = [
  "src/common",
  "src/config",
  "src/manifest",
  "src/words",
  "src/thread",
  "src/theme.ts",
  "package.json",
];

/** What each folder may import of ours, besides itself. A folder that is not here may import nothing. */
const ALLOWED = {
  "src/index.ts": ["src/config"],
  "src/theme.ts": ["src/common/word-names.ts"],
  "src/common": ["package.json"],
  "src/config": SHARED,
  "src/manifest": SHARED,
  "src/words": SHARED,
  "src/thread": SHARED,
  "src/build": [...SHARED, "themes"],
  "src/federation": SHARED,
  "src/server": [...SHARED, "src/federation", "src/build/watch/rebuild.ts"],
  "src/check": [...SHARED, "src/build"],
  "src/import": [...SHARED, "src/build"],
  "src/scaffold": [...SHARED, "src/build"],
  "src/dev": [...SHARED, "src/build", "src/server/static", "src/server/address.ts", "src/server/listen.ts"],
  "src/cli": ["src", "package.json"],
};

/** Sub-folders from the lowest up. Each may import only those before it. */
const LAYERS = {
  "src/build": "cache output content markdown site emit watch".split(" "),
  "src/build/markdown": ["code", "plugins"],
  "src/federation":
    "store network objects conversation moderation media delivery outreach inbox publishing notifying routes backup pull doctor guards commands".split(
      " ",
    ),
};

function climbs(file, target) {
  return Object.entries(LAYERS).some(([folder, layers]) => {
    const [from, to] = [file, target].map((one) =>
      layers.findIndex((layer) => isIn(one, [`${folder}/${layer}`])),
    );
    return from >= 0 && to > from;
  });
}

/** Where alone these packages may be used. */
const HOMES = [
  [/^(kysely|pg|pg-boss)$/, ["src/federation/store"]],
  [/^node:sqlite$/, ["src/federation/store", "src/build/output/lock.ts"]],
  [/^@fedify\//, ["src/federation", "src/common/http/guard.ts"]],
  [
    /^(unified|satteri|remark-.*|shiki(\/.*)?|@shikijs\/.*)$/,
    ["src/build", "src/check", "src/import", "src/config"],
  ],
  [/^commander$/, ["src/cli"]],
];

const SPECIFIER =
  /(?:^(?:import|export)\b[^;"`]*?\bfrom |^import |\bimport\(\s*|\bonDemand(?:<.*>)?\(\s*)"([^"]+)"/gm;

const isIn = (file, places) => places.some((place) => file === place || file.startsWith(`${place}/`));

function breaches(file, source) {
  const folder = file.split("/").slice(0, 2).join("/");
  return [...source.matchAll(SPECIFIER)].flatMap(([, name]) => {
    const target = posix.join(posix.dirname(file), name);
    const isAllowed = name.startsWith(".")
      ? isIn(target, [folder, ...(ALLOWED[folder] ?? [])]) && !climbs(file, target)
      : file.startsWith("themes/")
        ? name === "postrider/theme"
        : HOMES.every(([pattern, places]) => !pattern.test(name) || isIn(file, places));
    return isAllowed ? [] : `${file} imports ${name}`;
  });
}

test("each folder imports only what the architecture allows", () => {
  const files = globSync("{src,themes}/**/*.{ts,js}", { cwd: TOP }).map((file) => file.replaceAll("\\", "/"));
  assert.ok(files.includes("src/build/build.ts"));
  assert.deepEqual(
    files.flatMap((file) => breaches(file, readFileSync(TOP + file, "utf8"))),
    [],
  );
});

test("each way of importing is seen", () => {
  for (const [file, source] of [
    ["src/build/a.ts", 'import {\n  a,\n} from "../federation/account.ts";'],
    ["src/build/a.ts", 'const a = await import("@fedify/fedify");'],
    ["src/build/a.ts", 'export * from "../import/kinds.ts";'],
    ["src/build/cache/a.ts", 'import "../content/scan.ts";'],
    ["src/server/a.ts", 'const a = onDemand("kysely");'],
    ["src/federation/a.ts", 'import "unified";'],
    ["src/new/a.ts", 'import type { A } from "../common/a.ts";'],
    ["themes/default/a.ts", 'import { html } from "hono/html";'],
  ]) {
    assert.equal(breaches(file, source).length, 1, source);
  }
});

/** Each cycle among the files and folders that stand side by side in one folder, at any depth. */
function cyclesIn(sources) {
  const edges = new Map();
  for (const [file, source] of Object.entries(sources)) {
    for (const [, name] of source.matchAll(SPECIFIER).filter(([, name]) => name.startsWith("."))) {
      const [from, to] = [file.split("/"), posix.join(posix.dirname(file), name).split("/")];
      const depth = from.findIndex((part, index) => part !== to[index]) + 1;
      const [a, b] = [from, to].map((parts) => parts.slice(0, depth).join("/"));
      edges.set(a, (edges.get(a) ?? new Set()).add(b));
    }
  }
  const cycles = [];
  const visited = new Set();
  function visit(node, way) {
    if (way.includes(node)) cycles.push([...way.slice(way.indexOf(node)), node].join(" → "));
    if (visited.has(node)) return;
    visited.add(node);
    for (const next of edges.get(node) ?? []) visit(next, [...way, node]);
  }
  for (const node of edges.keys()) visit(node, []);
  return cycles;
}

test("imports run one way at every depth", () => {
  const files = globSync("src/**/*.ts", { cwd: TOP }).map((file) => file.replaceAll("\\", "/"));
  assert.deepEqual(
    cyclesIn(Object.fromEntries(files.map((file) => [file, readFileSync(TOP + file, "utf8")]))),
    [],
  );
  assert.deepEqual(
    cyclesIn({
      "src/a/x/one.ts": 'import type { B } from "../y/two.ts";',
      "src/a/y/three.ts": 'await import("../x/four.ts");',
    }),
    ["src/a/x → src/a/y → src/a/x"],
  );
});

test("each markdown plugin is in the processor, and has a fixture", () => {
  const processor = readFileSync(`${TOP}src/build/markdown/processor.ts`, "utf8");
  const names = globSync("*.ts", { cwd: `${TOP}src/build/markdown/plugins` }).map((file) =>
    file.slice(0, -3),
  );
  assert.ok(names.includes("highlight"));
  for (const name of names) {
    assert.ok(processor.includes(`"./plugins/${name}.ts"`), name);
    assert.ok(existsSync(`${TOP}tests/fixtures/markdown/${name}/input.md`), name);
  }
});
