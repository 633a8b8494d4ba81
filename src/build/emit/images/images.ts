import { readFileSync, statSync } from "node:fs";
import { type Diagnostic, FILE_START, reporterFor } from "../../../common/diagnostic.ts";
import { fileOfPath } from "../../../common/paths.ts";
import type { Config } from "../../../config/schema.ts";
import { openCache } from "../../cache/cache.ts";
import { makeMissing } from "../../cache/make-missing.ts";
import type { Asset } from "../../content/visibility/visibility.ts";
import type { Size } from "../../markdown/context.ts";
import type { Output } from "../../output/output.ts";
import type { OutputFile } from "../../output-file.ts";
import type { BuildRun } from "../../run.ts";
import { createFactFinder, keyOfCleanCopy } from "./facts.ts";
import type { StandIn, Use } from "./for-peers.ts";
import { encodeStandIn, planStandIn } from "./for-peers.ts";
import { withoutLocation } from "./location.ts";
import { MAX_PIXELS } from "./measure.ts";
import { encodeVariant, planVariants, type Variant } from "./variants.ts";

const IMAGE = /\.(jpe?g|jpe|jfif|a?png|gif|webp|avif|hei[cf]|tiff?|dng|svg)$/i;
const MAX_BYTES = 250_000_000;

const PROBLEMS = {
  unreadable: ["the image cannot be read, and is copied as it is", "export it again, or replace it"],
  "too many pixels": [
    `the image has more than ${MAX_PIXELS / 1e6} million pixels, and is not resized`,
    "scale it down",
  ],
  "too many bytes": [
    `the image is larger than ${MAX_BYTES / 1e6} MB, and is copied with any location that it holds`,
    "scale it down",
  ],
} as const;

/** Plain data: a rendering that used it holds for as long as it stays the same. */
export type ImageInfo = Size & { variants: Variant[] };

export type Images = {
  describe(path: string): Promise<ImageInfo | undefined>;
  /** The hash of an image's bytes, and the copy that other servers should get, which is added to the output. */
  share(path: string, use: Use, output: Output): Promise<{ hash: string; standIn?: StandIn } | undefined>;
  /** Adds every asset to the output, and the variants of the images that pages show. */
  addTo(output: Output, shown: ReadonlySet<string>): Promise<void>;
  addVariants(output: Output, shown: ReadonlySet<string>): Promise<void>;
  /** Call it last. */
  saveCache(): void;
};

const nameOf = (path: string): string => fileOfPath(path).normalize("NFC");

export function createImages(
  assets: readonly Asset[],
  config: Config,
  run: BuildRun,
  diagnostics: Diagnostic[],
): Images {
  const cache = openCache(run, "images");
  const facts = createFactFinder(cache);
  const warned = new Set<Asset>();
  const images = new Map<string, Asset>();
  for (const asset of assets.filter(({ file }) => IMAGE.test(file))) {
    if (statSync(asset.absolute).size > MAX_BYTES) warn(asset, "too many bytes");
    else images.set(nameOf(asset.path), asset);
  }

  function warn(asset: Asset, problem: keyof typeof PROBLEMS): void {
    const [cause, fix] = PROBLEMS[problem];
    if (!warned.has(asset)) reporterFor(asset.file, diagnostics).warning(FILE_START, cause, fix);
    warned.add(asset);
  }

  async function describe(path: string): Promise<ImageInfo | undefined> {
    const asset = images.get(nameOf(path));
    if (!asset) return undefined;
    const measure = await facts.measure(asset);
    if (measure.problem) warn(asset, measure.problem);
    const variants = config.optimizeImages ? planVariants(asset, facts.of(asset), measure) : [];
    return measure.size && { ...measure.size, variants };
  }

  function publishable(asset: Asset): OutputFile {
    const known = images.has(nameOf(asset.path)) ? facts.of(asset) : undefined;
    if (!known?.hasLocation) return { copyOf: asset.absolute };
    const key = keyOfCleanCopy(known);
    const found = cache.find(key);
    if (found) return found;
    const bytes = readFileSync(asset.absolute);
    return cache.storeFile(key, withoutLocation(bytes) ?? bytes);
  }

  async function encode(asset: Asset, key: string, width: number): Promise<OutputFile> {
    try {
      return cache.storeFile(key, await encodeVariant(asset.absolute, width, facts.of(asset).bytes));
    } catch {
      // Its header was sound, so pages already name the variant. Browsers show what they can of the original.
      warn(asset, "unreadable");
      return publishable(asset);
    }
  }

  async function addVariants(output: Output, shown: ReadonlySet<string>): Promise<void> {
    const wanted: { asset: Asset; key: string; path: string; width: number; file?: OutputFile }[] = [];
    for (const shownPath of shown) {
      const asset = images.get(nameOf(shownPath));
      for (const { key, path, width } of (await describe(shownPath))?.variants ?? []) {
        if (asset && key) wanted.push({ asset, key, path, width, file: cache.find(key) });
      }
    }
    const missing = wanted.filter(({ file }) => !file);
    await makeMissing("Resizing images", missing, run.progress, async (variant) => {
      variant.file = cache.find(variant.key) ?? (await encode(variant.asset, variant.key, variant.width));
    });
    for (const { asset, path, file } of wanted) {
      // Two posts may each hold a copy of one image.
      if (file && !output.answers(path)) output.add(path, file, { file: asset.file });
    }
  }

  async function share(path: string, use: Use, output: Output): ReturnType<Images["share"]> {
    const asset = images.get(nameOf(path));
    if (!asset) return undefined;
    const { hash } = facts.of(asset);
    const standIn = planStandIn(asset, facts.of(asset), await facts.measure(asset), use);
    if (!standIn || output.answers(standIn.path)) return { hash, standIn };
    try {
      const file =
        cache.find(standIn.key) ?? cache.storeFile(standIn.key, await encodeStandIn(asset.absolute, standIn));
      output.add(standIn.path, file, { file: asset.file });
      return { hash, standIn };
    } catch {
      warn(asset, "unreadable");
      return { hash };
    }
  }

  return {
    describe,
    share,
    addVariants,
    async addTo(output, shown) {
      for (const asset of assets) output.add(asset.path, publishable(asset), { file: asset.file });
      await addVariants(output, shown);
    },
    saveCache() {
      facts.save(assets);
      cache.prune();
    },
  };
}
