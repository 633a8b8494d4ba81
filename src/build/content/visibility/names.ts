// What a file's name alone tells.
import { posix } from "node:path";
import { type Exclusion, listIt } from "./exclusion.ts";

const DRAFT_FOLDER = /^[_.]?(drafts?|wip|private|unpublished)$/i;
const DRAFT_NAME = /[._](draft|wip)(\.[a-z]{2,3}(-\w+)?)?\.\w+$|[[(](draft|wip)[\])]/i;

const COPIES = [
  /\.(bak|bk|bck|bkp|backup|old|orig|rej|te?mp|saved?|autosave|crswap|crdownload|part)(\.?\d+)?$/i,
  /\.(bak|backup|old|orig|te?mp)\.(mdx?|markdown|org)$/i,
  // Office's lock files, JetBrains and git mergetool.
  /^~|___jb_|[._](BACKUP|BASE|LOCAL|REMOTE)[._]\d+\./,
  // Syncthing, ownCloud and Resilio; then Dropbox, Nextcloud, Obsidian, pCloud and Seafile.
  /[._](sync-)?conflict-\d{8}|\.Conflict\d*(\.|$)/,
  /[[(][^\])]*(conflicted|SFConflict|case conflict|(conflict|conflit|konflikt)[^\])]*\d{4})[^\])]*[\])]/i,
];

/** What file managers and sync tools add to a name. The second list could as well be an author's numbering. */
const COPY_SUFFIX =
  /^(?:Copy of (.+)|(.+?)(?:[ _-]+\(?(?:copy|kopie|copie|copia|cópia|kopia)(?: \d+)?\)?(?: \(\d+\))?| ?\(\d+\)))$/i;
const NUMBER_OR_MACHINE = /^(.+?)(?: \d+|-[A-Z][\w’' -]*)$/;

const SECRETS = [
  /^\.?env(\.|$)(?!.*(example|sample|template|[cm]?[jt]s|py|rb|rs|go|png|jpe?g|svg|webp)$).+|\.env$/i,
  /^id_(rsa|dsa|ecdsa|ed25519)(_sk)?$|\.(p12|pfx|jks|keystore|kdbx|ppk|tfstate)$/i,
  /^(\.(htpasswd|npmrc|netrc|pgpass|git-credentials)|(credentials|secrets?)\.(json|ya?ml|toml))$/i,
  /^postrider\.sqlite/,
];

/** Hidden names that hosts read or serve. */
const HOST_FILES = /^\.(well-known|nojekyll|htaccess|domains|assetsignore)$/;

const OTHER_MARKUP =
  /\.(mdx|mdoc|markdoc|svx|mdown|mkdn?|mdwn|mdte?xt|[rq]md|rmarkdown|org|rst|adoc|asciidoc|textile|dj|djot|mediawiki|wiki|canvas)$/i;

/** `plans.md.txt`, `plans.md copy`. A picture of such a file is still a picture. */
const RENAMED_MARKDOWN = /\.(md|markdown|mdx)(?![a-z])(?!.*\.(png|jpe?g|gif|webp|avif|svg)$)(?!5$)./i;

/** Prose, which is a download beside a published post and may be an unfinished one anywhere else. */
export const isProse = (name: string): boolean =>
  /(\.(txt|text|docx?|odt|rtf|pages|tex|typ|ipynb|html?|gmi)|\/[^./]+)$/i.test(name);

/** Browsers, crawlers and hosts ask for these with no link to them. */
export const isAskedForByName = (name: string): boolean =>
  /^(\.well-known\/|(favicon|apple-touch-icon)[^/]*$|(robots|humans|ads|llms|keybase)\.txt$|(index|404)\.html$|[^/]*\.webmanifest$)/.test(
    name,
  );

export const hasUnderscore = (name: string): boolean => /(^|\/)_(?!_)/.test(name);

export function inDraftFolder(name: string): Exclusion | undefined {
  const folder = name
    .split("/")
    .find((part, index, all) => index < all.length - 1 && DRAFT_FOLDER.test(part));
  return folder === undefined
    ? undefined
    : {
        kind: "marked",
        reason: `it is in a folder named ${folder}`,
        fix: "to publish it, move it out of there",
      };
}

const SECTION_FILE: Exclusion = {
  kind: "format",
  reason: "it is another generator's section file",
  fix: "remove it, or rename it to index.md",
};

/** For a markdown file under `content/`. */
export function excludedByName(name: string): Exclusion | undefined {
  return inDraftFolder(name) ?? (/(^|\/)_index\.[^/]+$/.test(name) ? SECTION_FILE : namedAsDraft(name));
}

function namedAsDraft(name: string): Exclusion | undefined {
  const part = name.split("/").find((one) => one.startsWith("_") || DRAFT_NAME.test(one));
  return part === undefined
    ? undefined
    : { kind: "marked", reason: `the name ${part} marks a draft`, fix: "to publish it, rename that" };
}

export function copyOfAnother(fix: string): Exclusion {
  return { kind: "copy", reason: "it is a copy that an editor or a sync tool made", fix };
}

export const isNamedAsCopy = (name: string): boolean =>
  name.split("/").some((part) => COPIES.some((pattern) => pattern.test(part)));

/** The names that a file may have been copied from. `isSure` if the name says so itself. */
export function originalsOf(name: string): { name: string; isSure: boolean }[] {
  const ending = posix.extname(name);
  const parts = name.slice(0, name.length - ending.length).split("/");
  return parts.flatMap((part, index) => {
    const [, prefixed, suffixed] = COPY_SUFFIX.exec(part) ?? [];
    const original = prefixed ?? suffixed ?? NUMBER_OR_MACHINE.exec(part)?.[1];
    if (!original) return [];
    return {
      name: parts.with(index, original).join("/") + ending,
      isSure: /copy|[ck]ópia|[ck]opi|\(\d/i.test(part.replace(original, "")),
    };
  });
}

export function secret(file: string): Exclusion {
  return {
    kind: "secret",
    reason: "it may hold secrets",
    fix: `move it away; if anyone may read it, ${listIt(file)}`,
  };
}

export function unrendered(file: string): Exclusion {
  return {
    kind: "format",
    reason: "it looks like a post, and only markdown, MDX and Org files are rendered",
    fix: `save it as .md; to offer it as a download, put it in public/ or ${listIt(file)}`,
  };
}

/** For a file that would be copied. `file` starts with `content/` or `public/`. */
export function neverCopied(file: string): Exclusion | undefined {
  const parts = file.split("/");
  const name = parts.at(-1) ?? "";
  if (SECRETS.some((pattern) => pattern.test(name))) return secret(file);
  if (isNamedAsCopy(file)) return copyOfAnother(`delete it; to publish it, rename it or ${listIt(file)}`);
  if (parts.some((part) => part.startsWith(".") && !HOST_FILES.test(part))) {
    return {
      kind: "secret",
      reason: "it is hidden, and may hold secrets",
      fix: `if anyone may read it, ${listIt(file)}`,
    };
  }
  const isPost = parts[0] === "content" && (OTHER_MARKUP.test(name) || RENAMED_MARKDOWN.test(name));
  return isPost ? unrendered(file) : undefined;
}
