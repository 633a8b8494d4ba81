/** With a `hash` of it, `data` may be a getter, which is not called for a file that is in place. */
export type OutputFile = { data: string | Uint8Array; hash?: string | undefined } | { copyOf: string };

/** A class, since thousands of objects with a getter of their own are slow to make. */
class LazyFile {
  readonly hash: string | undefined;
  readonly #make: () => string | Uint8Array;

  constructor(hash: string | undefined, make: () => string | Uint8Array) {
    this.hash = hash;
    this.#make = make;
  }

  get data(): string | Uint8Array {
    return this.#make();
  }
}

export function lazyFile(hash: string | undefined, make: () => string | Uint8Array): OutputFile {
  return new LazyFile(hash, make);
}
