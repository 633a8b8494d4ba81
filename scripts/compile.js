// Writes lib/, which is what a package runs: Node strips no types under node_modules. lib/ is laid out like
// the checkout, so that the code finds its files by the same relative paths in both.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const project = resolve(fileURLToPath(new URL("../", import.meta.url)));
const lib = join(project, "lib");

/** @returns {Promise<string>} */
async function findCompiler() {
  try {
    return dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  } catch {
    await import("./setup.js");
    return join(project, "node_modules/typescript");
  }
}

/** @returns {Promise<void>} */
async function compile() {
  const tsc = join(await findCompiler(), "bin/tsc");
  // Only now: installing the compiler runs this script too.
  rmSync(lib, { recursive: true, force: true });
  for (const config of ["tsconfig.package.json", "tsconfig.types.json"]) {
    const { status } = spawnSync(process.execPath, [tsc, "-p", config], { cwd: project, stdio: [0, 2, 2] });
    if (status !== 0) process.exit(status ?? 1);
  }
}

/** The compiler renames the files in imports, but not those that start a thread or a process. @returns {void} */
function renameScripts() {
  const names = readdirSync(lib, { recursive: true, encoding: "utf8" });
  for (const file of names.filter((name) => name.endsWith(".js")).map((name) => join(lib, name))) {
    const code = readFileSync(file, "utf8");
    writeFileSync(file, code.replace(/(new URL\("[^"]+)\.ts(", import\.meta\.url\))/g, "$1.js$2"));
  }
}

/** @returns {void} */
function addOtherFiles() {
  /** @param {string} file @returns {boolean} */
  const filter = (file) => !/(\.ts|tsconfig\.json)$/.test(file);
  for (const folder of ["src", "themes"]) {
    cpSync(join(project, folder), join(lib, folder), { recursive: true, filter });
  }
  cpSync(join(project, "starter"), join(lib, "starter"), { recursive: true });
  mkdirSync(join(lib, "bin"));
  writeFileSync(join(lib, "bin/postrider.js"), 'import "../../bin/postrider.js";\n');

  const { name, version, type, dependencies } = JSON.parse(
    readFileSync(join(project, "package.json"), "utf8"),
  );
  const exports = { ".": "./src/index.js", "./theme": "./src/theme.js" };
  const manifest = { name, version, type, exports, dependencies };
  writeFileSync(join(lib, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}

// `prepare` is the only script that npm runs to pack a git URL, but it also runs it after an install in the checkout.
const { npm_command: command = "", INIT_CWD: from = "", npm_package_resolved: packed } = process.env;
const isOwnInstall =
  !packed && resolve(from).startsWith(project) && !["pack", "publish", ""].includes(command);

if (!isOwnInstall) {
  await compile();
  renameScripts();
  addOtherFiles();
}
