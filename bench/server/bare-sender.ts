// The yardstick for delivery: signs on this one thread, posts, and stores nothing. Prints when it began.
import { createPrivateKey, hash, sign } from "node:crypto";
import { request } from "node:http";
import { json } from "node:stream/consumers";

/** At 50 ms an answer this allows 10,000 a second, far more than one thread can sign. */
const LANES = 500;

const job = (await json(process.stdin)) as { urls: string[]; body: string; privatePem: string };
const key = createPrivateKey(job.privatePem);
const body = Buffer.from(job.body);
const digest = `SHA-256=${hash("sha256", body, "base64")}`;

function post(url: URL): Promise<void> {
  const date = new Date().toUTCString();
  const text = `(request-target): post ${url.pathname}\nhost: ${url.host}\ndate: ${date}\ndigest: ${digest}`;
  const signed = sign("sha256", Buffer.from(text), key).toString("base64");
  const signature = `keyId="key",headers="(request-target) host date digest",signature="${signed}"`;
  return new Promise((resolve, reject) => {
    request(url, { method: "POST", agent: false, headers: { date, digest, signature } })
      .on("response", (response) => response.resume().on("end", resolve))
      .on("error", reject)
      .end(body);
  });
}

console.log(Date.now());
const urls = job.urls.values();
const lanes: Promise<void>[] = [];
while (lanes.length < LANES) {
  lanes.push(
    (async () => {
      for (const url of urls) await post(new URL(url));
    })(),
  );
  await new Promise(setImmediate);
}
await Promise.all(lanes);
