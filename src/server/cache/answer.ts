import { shortHash } from "../../common/hash.ts";
import { isFresh } from "../static/conditions.ts";
import { type Compress, type Content, chooseEncoding, type Encoding, isCompressible } from "./compression.ts";

/** Below this, the headers of compression cost about what it saves. */
const MIN_COMPRESSED_BYTES = 512;

type Fields = Record<string, string>;

/** A response that has been read to its end, and can be sent any number of times. */
export type Answer = Content & {
  status: number;
  /** Ready for each encoding that is on offer. */
  headers: { identity: Fields } & Partial<Record<Encoding, Fields>>;
};

export async function readAnswer(response: Response): Promise<Answer> {
  const { status } = response;
  const { "content-length": _, ...identity }: Fields = Object.fromEntries(response.headers);
  const bytes = new Uint8Array(await response.arrayBuffer());
  const answer = { status, bytes, hash: shortHash(bytes), headers: { identity } };
  if (status !== 200) return answer;

  identity.etag ??= `"${answer.hash}"`;
  if (bytes.length < MIN_COMPRESSED_BYTES || !isCompressible(identity["content-type"])) return answer;
  identity.vary = identity.vary ? `${identity.vary}, Accept-Encoding` : "Accept-Encoding";
  // Ranges count the plain bytes, so they are not offered along with others.
  const { "accept-ranges": __, ...common } = identity;
  const encoded = (encoding: Encoding): Fields => ({
    ...common,
    "content-encoding": encoding,
    etag: `"${answer.hash}-${encoding}"`,
  });
  return { ...answer, headers: { identity, br: encoded("br"), gzip: encoded("gzip") } };
}

/** Answers a GET or HEAD without a range. */
export async function sendAnswer(request: Request, answer: Answer, compress: Compress): Promise<Response> {
  const { status } = answer;
  const wanted = chooseEncoding(request.headers.get("accept-encoding"));
  const encoding = answer.headers[wanted] ? wanted : "identity";
  const fields = answer.headers[encoding] as Fields;
  const validators = { etag: fields.etag ?? "", lastModified: fields["last-modified"] };
  if (status === 200 && isFresh(request.headers, validators)) {
    const { "content-encoding": _, ...headers } = fields;
    return new Response(null, { status: 304, headers });
  }
  if (status === 204) return new Response(null, { status, headers: fields });

  const body = encoding === "identity" ? answer.bytes : await compress(answer, encoding);
  const headers = { ...fields, "content-length": String(body.length) };
  return new Response(request.method === "HEAD" ? null : body, { status, headers });
}
