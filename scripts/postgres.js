// A real PostgreSQL for the tests: a cluster of its own in a temporary folder, on a free loopback port.
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

const DEBIAN = "/usr/lib/postgresql";

/** @returns {string | undefined} The folder of PostgreSQL's programs: on the PATH, or Debian's newest. */
export function findPostgres() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  return [
    ...(process.env.PATH ?? "").split(delimiter),
    ...versions.map((version) => join(DEBIAN, version, "bin")),
  ].find((folder) =>
    ["postgres", "initdb", "pg_ctl", "psql"].every((name) => existsSync(join(folder, name))),
  );
}

/** @returns {{ uid: number, gid: number } | undefined} PostgreSQL refuses to run as root. */
function otherUser() {
  if (process.getuid?.() !== 0) return undefined;
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"]).toString()));
  return { uid: Number(uid), gid: Number(gid) };
}

/** @returns {Promise<number>} */
async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/**
 * `url` leads to the database `postgres`. `stop("immediate")` is a crash, and `remove` also deletes the files.
 * @returns {Promise<{ url: string, start(): void, stop(mode?: string): void, remove(): void }>}
 */
export async function startCluster() {
  const programs = findPostgres();
  if (!programs) throw new Error("PostgreSQL is not installed; `npm test` installs it");
  const user = otherUser();
  const folder = mkdtempSync(join(tmpdir(), "postrider-pg-"));
  if (user) chownSync(folder, user.uid, user.gid);
  const password = crypto.randomUUID();
  const port = await freePort();

  /** @param {string} name @param {string[]} args @returns {void} */
  const run = (name, ...args) => {
    const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: "C" } };
    const { status, stdout, stderr, error } = spawnSync(
      join(programs, name),
      ["-D", "data", ...args],
      options,
    );
    if (status !== 0) throw new Error(`${name} failed: ${error ?? `${stdout}${stderr}`}`);
  };
  const settings = `-p ${port} -h 127.0.0.1 -c unix_socket_directories= -c fsync=off -c max_connections=300`;
  const cluster = {
    url: `postgres://postrider:${password}@127.0.0.1:${port}/postgres`,
    start: () => run("pg_ctl", "start", "--wait", "--log=log", "-o", settings),
    stop: (mode = "fast") => run("pg_ctl", "stop", "--wait", `--mode=${mode}`),
    remove() {
      if (existsSync(join(folder, "data/postmaster.pid"))) cluster.stop("immediate");
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  writeFileSync(join(folder, "password"), password);
  if (user) chownSync(join(folder, "password"), user.uid, user.gid);
  run("initdb", "-U", "postrider", "--pwfile=password", "--auth=password", "-E", "UTF8", "--no-sync");
  cluster.start();
  return cluster;
}
