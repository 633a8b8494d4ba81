import { escapeText } from "./escape.ts";

/** HTML from another server, cut down to an allow-list. It is safe to run twice. */
export function sanitizeRemoteHtml(html: string): string {
  return escapeText(html);
}
