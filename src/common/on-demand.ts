import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** Gives a function that loads a package when it is first needed. Some take longer to load than a rebuild. */
export function onDemand<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => {
    loaded ??= require(name) as Package;
    return loaded;
  };
}
