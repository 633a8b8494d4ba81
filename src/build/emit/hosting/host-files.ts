import { readFileSync } from "node:fs";
import { decodeText } from "../../../common/decode.ts";
import { baseOf, fileOfPath } from "../../../common/paths.ts";
import { type Config, handleHostOf, handleOf, originOf } from "../../../config/schema.ts";
import { isSplit } from "../../../manifest/hosting.ts";
import { ACTOR_PATH } from "../../../manifest/ids.ts";
import { MANIFEST_FILE } from "../../../manifest/manifest.ts";
import type { Sources } from "../../cache/sources.ts";
import type { Output } from "../../output/output.ts";
import { type HeaderRules, headersFile } from "./headers-file.ts";
import { redirectsFile } from "./redirects-file.ts";

const WEBFINGER = "/.well-known/webfinger";
const HASHED_NAME = /[0-9a-f]{20}/;

/** A static host ignores the query, so this one answer serves for any name. */
function webFinger(config: Config): string {
  const actor = originOf(config) + ACTOR_PATH;
  return JSON.stringify({
    subject: `acct:${handleOf(config)}`,
    aliases: [actor],
    links: [
      { rel: "self", type: "application/activity+json", href: actor },
      { rel: "http://webfinger.net/rel/profile-page", type: "text/html", href: config.url },
    ],
  });
}

function headerRules(base: string, output: Output): HeaderRules {
  const rules: HeaderRules = new Map();
  // Peers ask at the top of the host, wherever the site is.
  if (output.answers(WEBFINGER)) {
    rules.set(WEBFINGER, { "Content-Type": "application/jrd+json", "Access-Control-Allow-Origin": "*" });
  }
  rules.set(`${base}/${MANIFEST_FILE}`, { "Cache-Control": "no-cache" });
  // The author may keep files of their own there, which change under one name.
  if ([...output.files.keys()].every((name) => !name.startsWith("assets/") || HASHED_NAME.test(name))) {
    rules.set(`${base}/assets/*`, { "Cache-Control": "public, max-age=31536000, immutable" });
  }
  return rules;
}

/** Adds a file that `public/` may hold too. `merge` is given the lines of that one. */
function addMerged(path: string, output: Output, merge: (own: string[]) => string[]): void {
  const own = output.files.get(fileOfPath(path));
  const bytes = own && ("copyOf" in own ? readFileSync(own.copyOf) : Buffer.from(own.data));
  const lines = bytes ? decodeText(bytes).text.trimEnd().split("\n") : [];
  const file = { data: `${merge(lines).join("\n")}\n` };
  if (own) output.replace(path, file);
  else output.add(path, file, "a file for the static host");
}

/** Adds what a static host needs in order to stand in for our server. */
export function addHostFiles(
  config: Config,
  redirects: Record<string, string>,
  output: Output,
  sources: Sources,
): void {
  if (!isSplit(config)) return;
  const base = baseOf(config.url);
  // With the handle on the server's host, the file only spares readers a wrong guess, and gives way.
  if (handleHostOf(config) === new URL(config.url).host || (!base && output.isFree(WEBFINGER))) {
    output.add(WEBFINGER, { data: webFinger(config) }, "the account's WebFinger file");
  }
  // Without it, GitHub Pages leaves out every name that starts with a dot or an underscore.
  if (output.isFree("/.nojekyll")) output.add("/.nojekyll", { data: "" }, "a file for the static host");
  addMerged("/_headers", output, (own) => headersFile(headerRules(base, output), own));
  const moves = Object.entries(redirects).map(([from, to]) => ({ from: base + from, to: base + to }));
  addMerged("/_redirects", output, (own) => redirectsFile(moves, own, sources.env("NETLIFY") === "true"));
}
