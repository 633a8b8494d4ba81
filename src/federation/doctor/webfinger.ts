import * as v from "valibot";
import { type Config, handleOf, originOf } from "../../config/schema.ts";
import { PATHS } from "../vocabulary.ts";
import { failure, ok, type Verdict, warning } from "./finding.ts";
import { contentTypeOf, PASS_ON, readJson, type Visitor } from "./visitor.ts";

const answer = v.object({
  subject: v.string(),
  links: v.array(v.object({ rel: v.string(), type: v.optional(v.string()), href: v.optional(v.string()) })),
});

/** Mastodon asks both the handle's host and the actor's, and each must name the same handle and actor. */
export async function checkWebFinger(config: Config, visitor: Visitor, origin: string): Promise<Verdict> {
  const isServer = origin === originOf(config);
  const { host } = new URL(origin);
  const url = `${origin}/.well-known/webfinger?resource=acct:${config.federation.username}@${host}`;
  const fix = isServer
    ? `${PASS_ON}, query included, and restart the server if the config has changed`
    : "build, and upload all of dist/, with its .well-known folder";
  const reply = await visitor.ask(url, { accept: "application/jrd+json, application/json" });
  if (reply.status === 410) {
    return failure(
      `${url} answers 410, on which Mastodon deletes the account and its follows`,
      `at once, ${fix}`,
    );
  }
  const { subject, links } = readJson(reply, answer, fix);
  const [handle, actor] = [handleOf(config), originOf(config) + PATHS.actor];
  if (subject.toLowerCase() !== `acct:${handle}`.toLowerCase()) {
    return failure(`${host} gives the handle as ${subject}, not acct:${handle}`, fix);
  }
  const self = links.find(({ rel, type }) => rel === "self" && type === "application/activity+json")?.href;
  if (self !== actor) return failure(`${host} leads to ${self ?? "no actor"}, not to ${actor}`, fix);

  const type = contentTypeOf(reply);
  if (/^application\/(jrd\+)?json\s*(;|$)/i.test(type))
    return ok(`${host} leads from @${handle} to ${actor}`);
  return warning(
    `${host} answers with ${type}: Mastodon accepts that, but GoToSocial cannot find the account`,
    isServer
      ? "let the proxy keep the Content-Type header"
      : 'serve /.well-known/webfinger as application/jrd+json, or set federation.handleHost to "server"',
  );
}
