/** Mastodon's own rule. A 401 often means only that the peer could not fetch our key just then. */
export function isPermanent(status: number): boolean {
  return status === 501 || (status >= 400 && status < 500 && ![401, 408, 429].includes(status));
}

/** A file that a user uploaded to a server must not pass for one of its actors. */
export const ACTIVITY_TYPES = /^application\/(activity|ld)\+json\b/i;
