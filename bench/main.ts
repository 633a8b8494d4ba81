import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { aptInstall } from "../scripts/install.js";
import { UserError } from "../src/common/errors.ts";
import { BUILD_ROWS, type BuildRowName, measureBuilds } from "./builds.ts";
import { readCorpus } from "./corpus.ts";
import { generateCorpus } from "./generate.ts";
import { measureImports } from "./import.ts";
import { tableOf } from "./report.ts";
import { type Result, verdictOf } from "./result.ts";
import { SERVER_ROWS } from "./server/rows.ts";
import { TOOLS, type ToolName } from "./tools.ts";

type Options = {
  corpus?: string;
  seed: number;
  posts: number;
  rows: string[];
  tools: ToolName[];
  rounds: number;
  json?: boolean;
};

const ROW_NAMES = [...Object.keys(BUILD_ROWS), "import", ...Object.keys(SERVER_ROWS)];
const TOOL_NAMES = Object.keys(TOOLS);

function count(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number, from 1.");
  return Number(text);
}

function folder(text: string): string {
  // npm runs a script from the project's top, wherever it was called.
  const path = resolve(process.env.INIT_CWD ?? "", text);
  if (!existsSync(`${path}/`)) throw new InvalidArgumentError("There is no such folder.");
  return path;
}

const someOf =
  (names: string[]) =>
  (text: string): string[] => {
    const chosen = text.split(",");
    if (chosen.every((name) => names.includes(name))) return names.filter((name) => chosen.includes(name));
    throw new InvalidArgumentError(`Choose from ${names.join(",")}.`);
  };

async function run(options: Options): Promise<void> {
  const { tools, rounds, seed } = options;
  const setting: Record<string, string> = {
    machine: `${availableParallelism()} cores of ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(1)} GB, ${process.platform} ${process.arch}`,
    node: process.versions.node,
    rounds: String(rounds),
  };
  if (options.rows.includes("load") && spawnSync("wrk", ["--version"]).error) aptInstall("wrk");
  const results: Result[] = [];
  const rows = options.rows.filter((name): name is BuildRowName => name in BUILD_ROWS);
  const hasImport = options.rows.includes("import");
  if (rows.length > 0 || hasImport) {
    const corpus = options.corpus ? readCorpus(options.corpus) : generateCorpus(seed, options.posts);
    const bytes = corpus.posts.reduce((sum, { body }) => sum + Buffer.byteLength(body), 0);
    setting.posts = `${corpus.posts.length} (${(bytes / 1e6).toFixed(1)} MB) from ${options.corpus ?? `seed ${seed}`}`;
    if (rows.length > 0) {
      for (const name of new Set(["hugo", ...tools] as const)) setting[name] = TOOLS[name].install();
      results.push(...(await measureBuilds({ corpus, rows, tools, rounds })));
    }
    if (hasImport) results.push(...(await measureImports(corpus, rounds)));
  }
  for (const [name, measure] of Object.entries(SERVER_ROWS)) {
    if (!options.rows.includes(name)) continue;
    console.error(`Measuring ${name}…`);
    results.push(...(await measure({ rounds })));
  }
  if (options.json) {
    const judged = results.map((result) => ({ ...result, verdict: verdictOf(result) }));
    console.log(JSON.stringify({ setting, results: judged }, null, 2));
  } else {
    for (const [name, value] of Object.entries(setting)) console.log(`${name}: ${value}`);
    console.log(`\n${tableOf(results)}`);
  }
}

const program = new Command("npm run bench --")
  .description("Measures Postrider against its peers. Ratios to Hugo are to its cold build in the same run.")
  .option("--corpus <folder>", "markdown posts and their images, in place of generated ones", folder)
  .option("--seed <number>", "for the generated posts", count, 1)
  .option("--posts <number>", "how many to generate", count, 750)
  .option("--rows <names>", "what to measure, with commas between", someOf(ROW_NAMES), ROW_NAMES)
  .option("--tools <names>", "whose builds to measure", someOf(TOOL_NAMES), TOOL_NAMES)
  .option("--rounds <number>", "measured rounds, after one to warm up", count, 3)
  .option("--json", "print every sample, as JSON");

await run(program.parse().opts<Options>()).catch((error) => {
  if (!(error instanceof UserError)) throw error;
  program.error(`error: ${error.message}\n  fix: ${error.fix}`);
});
