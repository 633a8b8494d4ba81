import { join } from "node:path";
import { type Diagnostic, reporterFor } from "../../../common/diagnostic.ts";
import { escapeHtml, escapeText } from "../../../common/escape.ts";
import { shortHash } from "../../../common/hash.ts";
import { shorten } from "../../../common/text.ts";
import { configFileIn, positionOfSetting } from "../../../config/load.ts";
import type { Config } from "../../../config/schema.ts";
import type { Profile } from "../../../manifest/manifest.ts";
import { PROFILE_SWITCHES } from "../../../manifest/manifest.ts";
import type { Output } from "../../output/output.ts";
import type { BuildRun } from "../../run.ts";
import { withoutLocation } from "../images/location.ts";

// The least that any of Mastodon, GoToSocial and Misskey takes.
const MAX_NAME = 128;
const MAX_BIO = 1500;
const MAX_FIELDS = 16;
const MAX_FIELD = 255;
const MAX_IMAGE_BYTES = 8_000_000;

const SIGNATURES = { jpeg: /^\xff\xd8\xff/, png: /^\x89PNG/, gif: /^GIF8/, webp: /^RIFF.{4}WEBP/s };

/** Text as HTML. A link's text equals its address, which Mastodon needs to verify it. */
function linkify(text: string): string {
  return text
    .split(/(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)])/)
    .map((part, index) =>
      index % 2 ? `<a href="${escapeHtml(part)}" rel="me">${escapeText(part)}</a>` : escapeText(part),
    )
    .join("");
}

function bioHtml(bio: string): string {
  const paragraphs = shorten(bio.trim(), MAX_BIO)
    .split(/\n\s*\n/)
    .filter(Boolean);
  return paragraphs.map((paragraph) => `<p>${linkify(paragraph).replaceAll("\n", "<br>")}</p>`).join("");
}

/** Describes the account, and adds its images to the output. */
export async function addProfile(
  config: Config,
  { folders, sources }: BuildRun,
  output: Output,
  diagnostics: Diagnostic[],
): Promise<Profile> {
  const { federation } = config;

  function image(setting: "avatar" | "header"): { hash: string; image: Profile["avatar"] } | undefined {
    const name = federation[setting];
    if (!name) return undefined;
    const refuse = (cause: string, fix: string): undefined => {
      const report = reporterFor(configFileIn(folders.root) ?? "", diagnostics);
      report.error(
        positionOfSetting(folders.root, ["federation", setting]),
        `the ${setting} "${name}" ${cause}`,
        fix,
      );
    };
    const file = [join(folders.public, name), join(folders.root, name)].find((path) =>
      sources.stat(path)?.isFile(),
    );
    if (!file) return refuse("does not exist", "put the file in public/, and name it from there");
    if (Number(sources.stat(file)?.size) >= MAX_IMAGE_BYTES)
      return refuse("is too large for Mastodon", "keep it under 8 MB");
    const original = sources.read(file);
    const bytes = withoutLocation(original) ?? original;
    const format = Object.entries(SIGNATURES).find(([, start]) =>
      start.test(bytes.toString("latin1", 0, 12)),
    )?.[0];
    if (!format) return refuse("is not an image that Mastodon shows", "use a JPEG, PNG, GIF or WebP file");
    // Peers fetch an image again only when its URL changes.
    const path = output.addAsset(`${setting}.${format}`, bytes);
    return { hash: shortHash(bytes), image: { path, mediaType: `image/${format}` } };
  }

  const name = federation.name ?? config.title;
  const bio = federation.bio ?? config.description;
  const fields = Object.entries(federation.fields);
  const turnedOff = PROFILE_SWITCHES.filter((setting) => !federation[setting]);
  const [avatar, header] = [image("avatar"), image("header")];
  return {
    hash: shortHash(
      JSON.stringify([
        name,
        bio,
        fields,
        avatar?.hash,
        header?.hash,
        ...federation.alsoKnownAs,
        ...turnedOff,
      ]),
    ),
    alsoKnownAs: federation.alsoKnownAs,
    turnedOff: turnedOff.length > 0 ? turnedOff : undefined,
    name: shorten(name, MAX_NAME),
    summary: bioHtml(bio),
    avatar: avatar?.image,
    header: header?.image,
    fields: fields.slice(0, MAX_FIELDS).map(([label, value]) => ({
      name: shorten(label, MAX_FIELD),
      value: linkify(shorten(value, MAX_FIELD)),
    })),
  };
}
