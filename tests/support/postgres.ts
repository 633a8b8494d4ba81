import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { findPostgres, startCluster } from "../../scripts/postgres.js";

/** Runs SQL, and gives the rows as text. */
export function psql(url, statement) {
  // With no address, psql would try the machine's own server.
  if (!url) throw new Error("no test cluster is running: use `npm test -- FILE`");
  const args = ["--no-psqlrc", "--no-align", "--tuples-only", "--command", statement, url];
  return execFileSync(join(findPostgres(), "psql"), args, { encoding: "utf8" }).trim();
}

/** Makes an empty database in the cluster at `clusterUrl`, and gives its URL. It goes with the cluster. */
export function createDatabase(clusterUrl, options = "") {
  const name = `blog_${randomUUID().replaceAll("-", "")}`;
  psql(clusterUrl, `create database ${name} ${options}`);
  return new URL(name, clusterUrl).href;
}

/** A cluster that a test may stop and start. It is removed when the process ends. */
export async function ownCluster() {
  const cluster = await startCluster();
  process.on("exit", cluster.remove);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
  return cluster;
}

let shared = process.env.POSTRIDER_TEST_CLUSTER;

/** The URL of an empty database: in the cluster of `npm test`, or else in one for this file. */
export async function freshDatabase(options = "") {
  shared ??= ownCluster().then(({ url }) => url);
  return createDatabase(await shared, options);
}

/** Whether this is the run in which every blog is on PostgreSQL. */
export const ON_POSTGRES = process.env.POSTRIDER_TEST_DATABASE === "postgres";

const databases = new Map();

/** Puts the blog in `root` on a database, for every command and server that the helpers start. */
export function useDatabase(root, url) {
  databases.set(root, url);
}

/** The second argument of `openStore` for a blog: empty for SQLite. */
export function databaseOf(root) {
  if (ON_POSTGRES && !databases.has(root))
    useDatabase(root, createDatabase(process.env.POSTRIDER_TEST_CLUSTER));
  return databases.get(root) ?? "";
}

/** Never the developer's own POSTRIDER_DATABASE_URL. */
export function databaseEnv(root) {
  return { POSTRIDER_DATABASE_URL: databaseOf(root) };
}
