// Installs programs that the tests and the benchmark drive.
import { spawnSync } from "node:child_process";

/** @param {string} command @returns {boolean} */
export function succeeds(command) {
  return spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status === 0;
}

/** @param {string} packages @returns {boolean} */
export function aptInstall(packages) {
  const apt = `${process.getuid?.() === 0 ? "" : "sudo -n "}env DEBIAN_FRONTEND=noninteractive apt-get -qq`;
  return process.platform === "linux" && succeeds(`${apt} update && ${apt} install -y ${packages}`);
}

/** @returns {void} */
export function installHugo() {
  if (spawnSync("hugo", ["version"]).status !== 0) {
    console.error("Installing Hugo…");
    if (!aptInstall("hugo")) {
      console.error("error: Hugo could not be installed\n  fix: install it, so that `hugo version` works");
      process.exit(1);
    }
  }
}
