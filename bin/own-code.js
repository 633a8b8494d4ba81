import { existsSync } from "node:fs";

/** A package has only lib/. A checkout always runs its source, whatever an earlier `npm pack` left. */
export const isCheckout = existsSync(new URL("../src/index.ts", import.meta.url));

/** @param {string} name A module's path in src/, with no extension. */
export function importOwn(name) {
  return import(isCheckout ? `../src/${name}.ts` : `../lib/src/${name}.js`);
}
