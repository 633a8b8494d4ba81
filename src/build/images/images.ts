import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Config } from "../../config/schema.ts";
import type { Asset } from "../content/read-content.ts";
import type { Job } from "../job.ts";
import type { Output } from "../output/output.ts";

/** Plain data: a rendering that used it holds for as long as it stays the same. */
export type ImageInfo = { width: number; height: number };

export type Images = {
  describe(path: string): Promise<ImageInfo | undefined>;
  /** Adds every asset to the output, and the variants of the images that pages show. */
  addTo(output: Output, shown: ReadonlySet<string>): Promise<void>;
};

export function createImages(
  assets: readonly Asset[],
  _config: Config,
  _job: Job,
  _diagnostics: Diagnostic[],
): Images {
  return {
    describe: () => Promise.resolve(undefined),
    async addTo(output) {
      for (const { path, absolute, file } of assets) output.add(path, { copyOf: absolute }, { file });
    },
  };
}
