import { fstatSync, openSync, readFileSync } from "node:fs";
import { Hono } from "hono";
import { messageOf } from "../common/errors.ts";
import { escapeHtml } from "../common/escape.ts";
import { movedTo, tryAgainSoon } from "../server/static/app.ts";
import { headersForName } from "../server/static/file-headers.ts";
import { namesUnder } from "../server/static/paths.ts";
import { sendFile } from "../server/static/send.ts";
import type { Events } from "./events.ts";
import { keepPrivate } from "./privacy.ts";
import type { FoundFile } from "./protocol.ts";
import type { Session, State } from "./session.ts";

const OWN_FILES = ["dev.js", "dev-panel.js", "dev.css", "dev-mastodon.css", "dev-mastodon.js"];

const notice = (text: string): string =>
  `<!DOCTYPE html><html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark"><title>${text}</title><p>${text}.</p>`;

/** A page with the script that reloads it. Browsers run one that follows the closing tags. */
function livePage(html: string | Uint8Array, { version }: State, status: number, post?: string): Response {
  const data = `data-version="${version}"${post ? ` data-post="${escapeHtml(post)}"` : ""}`;
  const script = `<script type="module" src="/_postrider/dev.js" ${data}></script>\n`;
  const headers = headersForName("index.html");
  headers.set("Cache-Control", "no-store");
  return new Response(Buffer.concat([Buffer.from(html), Buffer.from(script)]), { status, headers });
}

function send(request: Request, { name, file, isPost }: FoundFile, state: State, status = 200): Response {
  if (/\.html?$/i.test(name)) {
    return livePage(
      "data" in file ? file.data : readFileSync(file.copyOf),
      state,
      status,
      isPost ? name : undefined,
    );
  }
  if ("data" in file) return new Response(Buffer.from(file.data), { headers: headersForName(name) });
  const descriptor = openSync(file.copyOf, "r");
  return sendFile(request, { name, descriptor, stats: fstatSync(descriptor) });
}

async function answer(request: Request, state: State): Promise<Response> {
  if (!state.site) return livePage(notice("The site cannot be built"), state, 500);
  const { basePath } = state.site;
  const { pathname, search } = new URL(request.url);
  const names = namesUnder(basePath, pathname);
  if (!names && pathname === "/") return movedTo(basePath);
  if (names) {
    const name = names.join("/").normalize("NFC") + (names.at(-1) === "" ? "index.html" : "");
    const found = await state.builder.find([name, [name, "index.html"].filter(Boolean).join("/")]);
    if (found) return found.name === name ? send(request, found, state) : movedTo(`${pathname}/${search}`);
  }
  const errorPage = await state.builder.find(["404.html"]);
  return errorPage ? send(request, errorPage, state, 404) : livePage(notice("Not found"), state, 404);
}

/** Serves the site from memory, and the preview's own files under /_postrider/. */
export function createDevApp(session: Session, events: Events, host: string): Hono {
  /** A change may replace the builder in the middle of a request. Then the next one is asked. */
  async function withLatest(respond: (state: State) => Promise<Response>): Promise<Response> {
    const state = await session.latest();
    try {
      return await respond(state);
    } catch (error) {
      return (await session.latest()) === state ? tryAgainSoon(`${messageOf(error)}.`) : withLatest(respond);
    }
  }

  const app = new Hono().use(keepPrivate(host));
  for (const name of OWN_FILES) {
    const file = new URL(`../browser/${name}`, import.meta.url);
    app.get(`/_postrider/${name}`, () => new Response(readFileSync(file), { headers: headersForName(name) }));
  }
  return app
    .get("/_postrider/events", () => events.stream())
    .get("/_postrider/mastodon", (c) =>
      withLatest(async ({ builder }) => {
        const page = await builder.mastodon(c.req.query("post") ?? "");
        return page ? c.html(page) : c.html(notice("There is no such post"), 404);
      }),
    )
    .get("*", (c) => withLatest((state) => answer(c.req.raw, state)));
}
