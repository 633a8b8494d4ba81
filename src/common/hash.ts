import { hash } from "node:crypto";

export function sha256(data: string | Uint8Array): string {
  return hash("sha256", data, "hex");
}

/** 80 bits: short enough for a file name, and far from a collision in any blog. */
export function shortHash(data: string | Uint8Array): string {
  return sha256(data).slice(0, 20);
}
