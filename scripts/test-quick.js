// `npm run test:quick`: the tests that need no server, browser or other program.
import { spawnSync } from "node:child_process";
import { globSync } from "node:fs";

const QUICK = [
  "tests/architecture.test.ts",
  "tests/{markdown,common}/*.test.ts",
  "tests/code/*.test.ts",
  "tests/build/{commonmark,document,markdown}.test.ts",
  "tests/federation/{channels,planner,planner-properties,signing,stamps,vocabulary}.test.ts",
  "tests/import/{html,liquid}.test.ts",
  "tests/moderation/lists.test.ts",
  "tests/server/cache.test.ts",
];

const WITH_BROWSER = ["tests/markdown/page.test.ts", "tests/code/browser.test.ts"];

const files = globSync(QUICK, { exclude: WITH_BROWSER });
const { status } = spawnSync(process.execPath, ["--test", "--test-concurrency=2", ...files], {
  stdio: "inherit",
  env: { ...process.env, POSTRIDER_DATABASE_URL: "", POSTRIDER_TEST_DATABASE: "sqlite" },
});
process.exitCode = status ?? 1;
