import type { Config, FederateAs } from "../../config/schema.ts";
import type { Document } from "../content/document.ts";

/** How a document goes out, or false if it does not. */
export function formOf({ kind, meta, isNote }: Document, config: Config): FederateAs {
  if (kind !== "post") return false;
  const usual = config.federate ?? config.federation.federate ?? "article";
  const form = meta.federate === true ? usual || "article" : (meta.federate ?? usual);
  if (isNote) return form && "full";
  // Mastodon shows no content warning on an Article.
  return form === "article" && meta.contentWarning ? "note" : form;
}
