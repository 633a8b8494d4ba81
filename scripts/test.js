// `npm test`: every test on SQLite, then those of the store and the account again on PostgreSQL.
// Arguments name the files to run in place of all.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { globSync } from "node:fs";
import { resolve } from "node:path";
import { startCluster } from "./postgres.js";

const ON_BOTH = [
  "tests/{federation,membership}/*.test.ts",
  "tests/e2e/{activitypub-express,caching,delivery,following,live-thread,notes}.test.ts",
  "tests/e2e/{pins-and-moving,publishing,quotes,reading,replies,split}.test.ts",
  "tests/moderation/{admin-access,commands,stored}.test.ts",
  "tests/accidents/{content,notices}.test.ts",
];
const WITHOUT_DATABASE = /(planner|planner-properties|pull|signing|site-manifest)\.test\.ts$/;

/** @param {string[]} patterns @returns {string[]} */
const filesOf = (patterns) =>
  globSync(patterns)
    .map((file) => resolve(file))
    .sort();

const chosen = process.argv.slice(2);
const files = filesOf(chosen.length > 0 ? chosen : ["tests/**/*.test.ts"]);
if (files.length === 0) {
  console.error(`error: no test file matches ${chosen.join(" ")}`);
  process.exit(1);
}
const again = filesOf(ON_BOTH).filter((file) => files.includes(file) && !WITHOUT_DATABASE.test(file));

// Without a handler, a signal would end this process and leave the cluster running.
const stopping = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stopping.abort());
const cluster = await startCluster();
process.on("exit", cluster.remove);

/** @param {string} database @param {string[]} tests @returns {Promise<boolean>} */
async function passes(database, tests) {
  if (stopping.signal.aborted) return false;
  if (tests.length === 0) return true;
  console.log(`\nTests on ${database}\n`);
  const child = spawn(
    process.execPath,
    ["--test", "--test-concurrency=2", "--test-timeout=180000", ...tests],
    {
      stdio: "inherit",
      env: {
        ...process.env,
        POSTRIDER_DATABASE_URL: "",
        POSTRIDER_TEST_CLUSTER: cluster.url,
        POSTRIDER_TEST_DATABASE: database,
      },
    },
  );
  stopping.signal.addEventListener("abort", () => child.kill());
  return (await once(child, "close"))[0] === 0;
}

const failed = [];
if (!(await passes("sqlite", files))) failed.push("sqlite");
if (!(await passes("postgres", again))) failed.push("postgres");
console.log(failed.length > 0 ? `\nTests failed on ${failed.join(" and ")}.` : "\nAll tests passed.");
process.exitCode = failed.length > 0 ? 1 : 0;
