// Runs before `npm test`, and installs the programs that the tests drive.
import { findBrowser } from "./find-browser.js";
import { aptInstall, installHugo, succeeds } from "./install.js";

if (!findBrowser()) {
  console.error("Installing Chromium…");
  if (!aptInstall("chromium") && !succeeds("playwright-core install chromium")) {
    console.error("error: Chromium could not be installed\n  fix: install it, or set CHROMIUM to its path");
    process.exit(1);
  }
}

installHugo();
