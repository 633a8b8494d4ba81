import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { isCheckout } from "./own-code.js";

const NEEDED = 24;

/** @param {string} version @returns {boolean} */
const isTooOld = (version) => Number.parseInt(version, 10) < NEEDED;

/**
 * npm's `node` package fetches a platform's package in an install script, which npm may refuse to run.
 * So we depend on the platforms' packages, which have no script.
 * @returns {{ file: string, version: string } | undefined}
 */
function packagedNode() {
  const { platform, arch } = process;
  const prefix = platform === "darwin" && arch === "arm64" ? "node-bin" : "node";
  for (const name of [`${prefix}-${platform.replace("win32", "win")}-${arch}`, "node"]) {
    try {
      const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
      const { bin, version } = JSON.parse(readFileSync(manifest, "utf8"));
      const file = join(dirname(manifest), bin.node);
      if (existsSync(file) && !isTooOld(version)) return { file, version };
    } catch {
      // Not installed.
    }
  }
  return undefined;
}

/** @param {string} version @param {string} fix @returns {never} */
function refuse(version, fix) {
  console.error(`error: postrider needs Node ${NEEDED}, and this is ${version}\n  fix: ${fix}`);
  process.exit(1);
}

/**
 * The version of the user's own Node. `npx` and `npm run` put the packaged one first on the PATH, so we
 * may be on that already. A checkout's scripts are meant to run on it, and need no notice.
 * @returns {string}
 */
function usersNode() {
  const running = process.versions.node;
  const npms = /\bnode\/v(\S+)/.exec(process.env.npm_config_user_agent ?? "")?.[1];
  return !isCheckout && npms && isTooOld(npms) && packagedNode()?.file === process.execPath ? npms : running;
}

/**
 * Says so if the user's Node is too old, and ends the process if no other may be used.
 * @returns {string | undefined} The Node to start again on, unless this one will do.
 */
export function settleNode() {
  const version = usersNode();
  if (!isTooOld(version)) return undefined;
  if (process.env.POSTRIDER_NODE_FALLBACK === "off") {
    refuse(version, `install Node ${NEEDED}, or unset POSTRIDER_NODE_FALLBACK to use the one from npm`);
  }
  const packaged =
    packagedNode() ??
    refuse(version, `install Node ${NEEDED}, or get it from npm with \`npm install node@${NEEDED}\``);
  console.error(
    `postrider: Node ${version} is too old, so this uses Node ${packaged.version} from npm's \`node\` package.`,
  );
  // Or each build that `serve --watch` starts would say it again.
  delete process.env.npm_config_user_agent;
  return isTooOld(process.versions.node) ? packaged.file : undefined;
}
