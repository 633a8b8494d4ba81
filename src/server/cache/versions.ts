import type { Stats } from "node:fs";
import { join } from "node:path";
import { statsOf } from "../../common/stats.ts";
import type { Account } from "../../federation/account.ts";
import { PATHS } from "../../federation/vocabulary.ts";
import { MANIFEST_FILE } from "../../manifest/files.ts";
import { isSplit } from "../../manifest/hosting.ts";
import { prefersActivityPub } from "../negotiate.ts";
import type { StaticSite } from "../static/app.ts";
import { headersForName } from "../static/file-headers.ts";
import { fileNameOf, namesUnder } from "../static/paths.ts";
import { isCompressible } from "./compression.ts";
import { sharedRead } from "./shared-read.ts";

/** Gives a text that changes whenever an answer may have, whichever process did it. Nothing if it cannot be kept now. */
export type ReadVersion = () => Promise<string | undefined>;

/** Gives nothing for a request whose answer must not be kept. */
export type Versions = (request: Request) => ReadVersion | undefined;

const MAX_TEXT_BYTES = 4 * 1024 * 1024;
/** Lower, so that photos do not push the pages out. */
const MAX_OTHER_BYTES = 256 * 1024;

function markOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "none";
}

export function versionsOf(
  account: Account,
  { folder, basePath }: StaticSite,
): Record<"account" | "post" | "file", Versions> {
  const { store, identity } = account.services;
  const manifest = join(folder, MANIFEST_FILE);
  const readAccount = async (post?: string): Promise<string> =>
    `${account.buildNumber()} ${markOf(statsOf(manifest))} ${await store.settings.stamp(post)}`;
  const ofAccount = sharedRead(readAccount);

  /** A post's own stamp is read only after something in the account has changed. */
  const ofPost: Versions = ({ url }) => {
    const objectPath = new URL(url).pathname.split("/", PATHS.posts.split("/").length).join("/");
    let last: { account: string; post: Promise<string> } | undefined;
    return async () => {
      const now = await ofAccount();
      if (last?.account !== now) last = { account: now, post: readAccount(objectPath) };
      return last.post;
    };
  };

  const ofFile: Versions = (request) => {
    const { pathname } = new URL(request.url);
    const names = namesUnder(basePath, pathname);
    if (!names || isSplit(identity.config) || /^\/(ap|admin)(\/|$)/.test(pathname)) return undefined;

    const name = fileNameOf(names);
    const file = join(folder, name);
    const limit = isCompressible(headersForName(name).get("Content-Type")) ? MAX_TEXT_BYTES : MAX_OTHER_BYTES;
    const readRest = prefersActivityPub(request.headers.get("accept") ?? undefined)
      ? readAccount
      : account.buildNumber;
    return sharedRead(async () => {
      const stats = statsOf(file);
      return stats && stats.size <= limit ? `${markOf(stats)} ${await readRest()}` : undefined;
    });
  };

  return { account: () => ofAccount, post: ofPost, file: ofFile };
}
