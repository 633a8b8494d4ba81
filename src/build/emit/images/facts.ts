import { readFileSync, statSync } from "node:fs";
import { shortHash } from "../../../common/hash.ts";
import type { Cache } from "../../cache/cache.ts";
import { keyOf, versionOf } from "../../cache/key.ts";
import type { Asset } from "../../content/visibility/visibility.ts";
import { withoutLocation } from "./location.ts";
import { type Measure, measureRaster, measureSvg } from "./measure.ts";

/** Raise it when measuring or the erasing of locations changes. */
const REVISION = 1;

export type Facts = { hash: string; bytes: number; hasLocation: boolean; measure?: Measure };

/** What is known of image files. One that has not been touched since the last build is not opened. */
export type FactFinder = {
  of(asset: Asset): Facts;
  measure(asset: Asset): Promise<Measure>;
  save(assets: readonly Asset[]): void;
};

type Cached = [file: string, { stamp: string; facts: Facts }][];

export const isSvg = ({ file }: Asset): boolean => /\.svg$/i.test(file);

export const keyOfCleanCopy = ({ hash }: Facts): string => keyOf("without location", REVISION, hash);

export function createFactFinder(cache: Cache): FactFinder {
  const key = keyOf("facts", REVISION, versionOf("sharp"));
  const saved = cache.read(key)?.toString() ?? "[]";
  const byFile = new Map(JSON.parse(saved) as Cached);
  // A fresh checkout changes every stamp, but no hash.
  const byHash = new Map(byFile.values().map(({ facts }) => [facts.hash, facts]));

  const looked = new Map<Asset, Facts>();

  function of(asset: Asset): Facts {
    const facts = looked.get(asset) ?? lookAt(asset);
    looked.set(asset, facts);
    return facts;
  }

  function lookAt(asset: Asset): Facts {
    // A copy can keep its original's size and mtime, but not its ctime.
    const { size, mtimeMs, ctimeMs } = statSync(asset.absolute);
    const stamp = `${size} ${mtimeMs} ${ctimeMs}`;
    const known = byFile.get(asset.file);
    if (known?.stamp === stamp) return known.facts;
    const data = readFileSync(asset.absolute);
    const hash = `${isSvg(asset) ? "svg" : "raster"}-${shortHash(data)}`;
    const facts = byHash.get(hash) ?? {
      hash,
      bytes: size,
      hasLocation: !isSvg(asset) && withoutLocation(data) !== undefined,
    };
    byHash.set(hash, facts);
    byFile.set(asset.file, { stamp, facts });
    return facts;
  }

  return {
    of,
    async measure(asset) {
      const facts = of(asset);
      facts.measure ??= await (isSvg(asset) ? measureSvg : measureRaster)(readFileSync(asset.absolute));
      return facts.measure;
    },
    save(assets) {
      const present = new Set(assets.map(({ file }) => file));
      const text = JSON.stringify([...byFile].filter(([file]) => present.has(file)));
      if (text !== saved) cache.store(key, Buffer.from(text));
    },
  };
}
