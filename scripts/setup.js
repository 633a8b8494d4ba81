// Runs before `npm start`, `npm run build` and `npm test`, on whatever Node the machine has.
// It installs the locked dependencies, Node 24 among them, unless they are in place.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const project = new URL("../", import.meta.url);
const stamp = new URL("node_modules/.postrider-lock", project);
const wanted = createHash("sha256")
  .update(readFileSync(new URL("package-lock.json", project)))
  .digest("hex");

// No stamp but npm's own record means that somebody ran `npm ci` by hand.
const installed = existsSync(stamp)
  ? readFileSync(stamp, "utf8") === wanted
  : existsSync(new URL("node_modules/.package-lock.json", project));

if (!installed) {
  console.error("Installing dependencies…");
  const { status } = spawnSync("npm ci --include=dev --no-dry-run --loglevel=error", {
    cwd: project,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}
writeFileSync(stamp, wanted);
