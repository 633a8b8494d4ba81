import { UserError } from "../../common/errors.ts";

export function builtAt(now: number): string {
  const epoch = process.env.SOURCE_DATE_EPOCH?.trim();
  if (!epoch) return new Date(now).toISOString();
  if (!/^\d{1,11}$/.test(epoch)) {
    throw new UserError(`SOURCE_DATE_EPOCH is "${epoch}"`, "set it to whole seconds since 1970, or unset it");
  }
  return new Date(Number(epoch) * 1000).toISOString();
}

/** A build that changes nothing else is still the newest one, and the server must see it so. */
export function builtAgain(manifest: string, now: number): string {
  return manifest.replace(/(?<="builtAt":")[^"]+/, builtAt(now));
}
