/** `hash` is of what the reply says. */
type Parts = { time: number; isEdit: boolean; hash: string };

/** Versions sort as text. Dates are by the second, and an edit can come within the first. */
export function versionFrom({ time, isEdit, hash }: Parts): string {
  return `${String(time).padStart(15, "0")}-${isEdit ? 1 : 0}-${hash}`;
}

export function partsOfVersion(version: string): Parts {
  const [time, rank, hash = ""] = version.split("-");
  return { time: Number(time), isEdit: rank === "1", hash };
}
