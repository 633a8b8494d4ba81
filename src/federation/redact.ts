import { unescape as decodePercent } from "node:querystring";
import { codeOf, messageOf, UserError } from "../common/errors.ts";

const HIDDEN = "[hidden]";

/** Replacing a shorter one would garble ordinary words, and so give it away. */
const MIN_SECRET_LENGTH = 6;

/** What is past this is cut anyway, so the patterns never run over a long text. */
const MAX_READ_LENGTH = 4000;

/** The first group of each is kept. */
const SECRET_FORMS = [
  /(-----BEGIN [A-Z ]*PRIVATE KEY-----).*/gs,
  /(:\/\/[^\s:/@]*:)[^\s/]*(?=@)/g,
  /(\b(?:cookie|authorization)"?: ?).*/gi,
  /((?:password|token|secret)=)[^\s&]+/gi,
];

export function secretsIn(env: NodeJS.ProcessEnv): string[] {
  const password = URL.parse(env.POSTRIDER_DATABASE_URL ?? "")?.password ?? "";
  return [
    env.POSTRIDER_ADMIN_TOKEN?.trim(),
    env.POSTRIDER_NOTIFY_URL?.trim(),
    env.PGPASSWORD,
    password,
    decodePercent(password),
  ].filter((secret): secret is string => secret !== undefined && secret.length >= MIN_SECRET_LENGTH);
}

/** Parsers and databases quote what they were given, which may be a private message. A table's name may stay. */
function describeError(error: Error): string {
  const message = error.message || (codeOf(error) ?? error.name);
  if (error instanceof UserError) return message;
  const start = message.indexOf('"');
  const quotesOnlyNames = !/invalid/i.test(message) && /^[^"]*("[\w.]{1,63}"[^"]*)*$/.test(message);
  const isHarmless = start < 0 || (quotesOnlyNames && !(error instanceof SyntaxError));
  return isHarmless ? message : message.slice(0, start) + HIDDEN;
}

/** A value as text that is fit for a log. */
export function redact(value: unknown, secrets: readonly string[]): string {
  let text = value instanceof Error ? describeError(value) : messageOf(value);
  for (const secret of secrets) text = text.replaceAll(secret, HIDDEN);
  text = text.slice(0, MAX_READ_LENGTH);
  for (const form of SECRET_FORMS) text = text.replace(form, `$1${HIDDEN}`);
  return text;
}
