import { UserError } from "../../common/errors.ts";
import { escapeHtml, escapeText } from "../../common/escape.ts";
import { exchange } from "../../common/http/exchange.ts";
import type { Identity } from "../identity.ts";
import { accountQuery, addressIn, isWebAddress } from "../lookup-queries.ts";
import { noticeActivity } from "../objects/answers.ts";
import { fetchAccount } from "../outreach/remote.ts";
import type { Services } from "../services.ts";
import { VERSION } from "../software.ts";
import { DAY, SECOND } from "../time.ts";
import { serialize } from "../vocabulary.ts";
import type { Alert } from "./events.ts";
import { AUTHOR_KEY } from "./events.ts";

const TIMEOUT = 10 * SECOND;
const MAX_ANSWER_BYTES = 64 * 1024;

/** A way to reach the author. `send` throws if the notice has not been handed over. */
export type Outlet = {
  name: "message" | "webhook";
  isOn(): boolean;
  send(events: readonly Alert[]): Promise<void>;
};

const adminUrl = ({ origin }: Identity): string => `${origin}/admin`;

function directMessage(services: Services): Outlet {
  const { identity, store } = services;
  return {
    name: "message",
    isOn: () => identity.config.federation.notify !== undefined,
    async send(events) {
      const name = identity.config.federation.notify ?? "";
      const { account } = await fetchAccount(addressIn(accountQuery(name)), services);
      const link = escapeHtml(adminUrl(identity));
      const html = `${events.map(({ text }) => `<p>${escapeText(text)}</p>`).join("")}<p><a href="${link}">${link}</a></p>`;
      const body = serialize(noticeActivity(identity.origin, account, html, Date.now()));
      await store.transaction(async ({ queue, keyValues }) => {
        await keyValues.keep(AUTHOR_KEY, account.actor, Date.now() + 365 * DAY);
        await queue.enqueue({ type: "Notice", subject: account.actor, body }, [account.inbox], Date.now());
      });
      services.onQueued();
    },
  };
}

/** Slack and Mattermost show `text`, and Discord `content`. */
function webhook({ identity }: Services, signal: AbortSignal): Outlet {
  const address = process.env.POSTRIDER_NOTIFY_URL?.trim() ?? "";
  return {
    name: "webhook",
    isOn: () => address !== "",
    async send(events) {
      if (!isWebAddress(address))
        throw new UserError(
          "POSTRIDER_NOTIFY_URL is not an http or https address",
          "correct it, or unset it",
        );
      const [blog, url] = [identity.config.title, adminUrl(identity)];
      const text = `${blog}: ${events.map((event) => event.text).join(" ")} ${url}`;
      const { status } = await exchange(new URL(address), {
        method: "POST",
        headers: { "content-type": "application/json", "user-agent": `Postrider/${VERSION}` },
        body: Buffer.from(JSON.stringify({ blog, url, text, content: text, events })),
        // The author has named it, and it may well be on the same machine.
        guarded: false,
        deadline: Date.now() + TIMEOUT,
        maxBytes: MAX_ANSWER_BYTES,
        signal,
      });
      if (status < 200 || status >= 300) throw new Error(`HTTP ${status}`);
    },
  };
}

export function outletsOf(services: Services, signal: AbortSignal): Outlet[] {
  return [directMessage(services), webhook(services, signal)];
}
