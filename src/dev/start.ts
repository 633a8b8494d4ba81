import { requireBlog } from "../build/require-blog.ts";
import { formatDiagnostic, formatFolded } from "../common/diagnostic.ts";
import { plural } from "../common/terminal.ts";
import type { Folders } from "../config/folders.ts";
import { type Address, originAt } from "../server/address.ts";
import { listen } from "../server/listen.ts";
import { createDevApp } from "./app.ts";
import { createEvents } from "./events.ts";
import { type State, startSession } from "./session.ts";

/** Gives a function that prints a line for each build, and each problem only when it is new. */
function createLog(): (state: State) => void {
  let known = new Set<string>();
  return ({ site, diagnostics, milliseconds }) => {
    const fresh = diagnostics.filter((one) => !known.has(formatDiagnostic(one)));
    for (const problem of formatFolded(fresh)) console.error(problem);
    known = new Set(diagnostics.map(formatDiagnostic));
    const errors = diagnostics.filter(({ severity }) => severity === "error").length;
    const warnings = diagnostics.length - errors;
    const found = [errors > 0 && plural(errors, "error"), warnings > 0 && plural(warnings, "warning")]
      .filter(Boolean)
      .join(" and ");
    console.log(
      site
        ? `Built ${plural(site.documents, "document")} in ${Math.round(milliseconds)} ms${found && `, with ${found}`}.`
        : `The build failed, with ${found}. Waiting for a change.`,
    );
  };
}

export async function startDev(folders: Folders, address: Address): Promise<{ close(): Promise<void> }> {
  requireBlog(folders);
  const events = createEvents();
  const log = createLog();
  const session = startSession(folders, (state) => {
    events.announce(state);
    log(state);
  });
  const listener = await listen(createDevApp(session, events, address.host).fetch, address).catch((error) => {
    session.close();
    throw error;
  });
  console.log(`Previewing at ${originAt(listener.address)}/ with drafts. Nothing is published.`);
  return {
    close(): Promise<void> {
      session.close();
      events.close();
      return listener.close();
    },
  };
}
