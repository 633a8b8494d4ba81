import type sharp from "sharp";

/** Loaded on first use: a build that finds everything in the cache never pays for it. */
export async function loadSharp(): Promise<typeof sharp> {
  const library = (await import("sharp")).default;
  // Its cache goes by file name, and would give `dev` the image from before an edit.
  library.cache(false);
  return library;
}
