// Runs before `npm test`, and installs the programs that the tests drive.
import { findBrowser } from "./find-browser.js";
import { aptInstall, installHugo, succeeds } from "./install.js";
import { findPostgres } from "./postgres.js";

if (!findBrowser()) {
  console.error("Installing Chromium…");
  if (!aptInstall("chromium") && !succeeds("playwright-core install chromium")) {
    console.error("error: Chromium could not be installed\n  fix: install it, or set CHROMIUM to its path");
    process.exit(1);
  }
}

if (!findPostgres()) {
  console.error("Installing PostgreSQL…");
  if (!aptInstall("postgresql") || !findPostgres()) {
    console.error("error: PostgreSQL could not be installed\n  fix: install it, with `initdb` on the PATH");
    process.exit(1);
  }
}

// Debian keeps nginx in /usr/sbin, which is only on root's PATH.
const hasNginx = () => succeeds("(PATH=$PATH:/usr/sbin; nginx -v && openssl version) > /dev/null 2>&1");
if (!hasNginx()) {
  console.error("Installing nginx and OpenSSL…");
  if (!aptInstall("nginx openssl") || !hasNginx()) {
    console.error("error: nginx and OpenSSL could not be installed\n  fix: install them, on the PATH");
    process.exit(1);
  }
}

installHugo();
