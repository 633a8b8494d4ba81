// Runs before `npm test`, and installs the programs that the tests drive.
import { spawnSync } from "node:child_process";
import { findBrowser } from "./find-browser.js";

/** @param {string} command @returns {boolean} */
function succeeds(command) {
  return spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status === 0;
}

/** @param {string} packages @returns {boolean} */
function aptInstall(packages) {
  const apt = `${process.getuid?.() === 0 ? "" : "sudo -n "}env DEBIAN_FRONTEND=noninteractive apt-get -qq`;
  return process.platform === "linux" && succeeds(`${apt} update && ${apt} install -y ${packages}`);
}

if (!findBrowser()) {
  console.error("Installing Chromium…");
  if (!aptInstall("chromium") && !succeeds("playwright-core install chromium")) {
    console.error("error: Chromium could not be installed\n  fix: install it, or set CHROMIUM to its path");
    process.exit(1);
  }
}

if (spawnSync("hugo", ["version"]).status !== 0) {
  console.error("Installing Hugo…");
  if (!aptInstall("hugo")) {
    console.error("error: Hugo could not be installed\n  fix: install it, so that `hugo version` works");
    process.exit(1);
  }
}
