import assert from "node:assert/strict";
import { test } from "node:test";
import { MAX_LIST_BYTES, readBlockList, writeBlockList } from "../../src/federation/moderation/csv.ts";
import { matcherOf } from "../../src/federation/store/moderation/blocks.ts";
import { parseTarget } from "../../src/federation/targets.ts";

const read = (text, encoding = "utf8") => readBlockList("list.csv", Buffer.from(text, encoding));
const namesIn = (...args) => read(...args).targets.map(({ name }) => name);

const ADMIN_LIST = `#domain,#severity,#reject_media,#reject_reports,#public_comment,#obfuscate
spam.example,suspend,true,true,"Spam; ads,
and more",false
loud.example,silence,false,false,,false
ba*.example,suspend,false,false,,true
bücher.example,suspend,false,false,,true
`;

test("a name has one spelling", () => {
  for (const [written, name] of [
    ["Alice@Social.Example", "@alice@social.example"],
    ["acct:alice@bücher.example", "@alice@xn--bcher-kva.example"],
    ["https://social.example/@Alice", "@alice@social.example"],
    ["https://home.example/@alice@social.example", "@alice@social.example"],
    ["https://Social.example/users/Alice", "https://social.example/users/Alice"],
    ["BÜCHER.example.:8443", "xn--bcher-kva.example"],
    ["*.social.example", "social.example"],
    ["https://social.example/", "social.example"],
    ...["com", "alice", "@alice", "", "a b.example", "ftp://a.example", "a@b@c.example"].map((bad) => [bad]),
  ]) {
    assert.equal(parseTarget(written)?.name, name, written);
  }
});

test("a domain covers its subdomains and ports, and no name that only ends like it", () => {
  const covers = matcherOf([{ name: "bad.example", actor: null }]);
  for (const host of ["bad.example", "a.b.BAD.example", "bad.example:8443", "bad.example."]) {
    assert.ok(covers(`https://${host}/u/1`), host);
  }
  for (const host of ["notbad.example", "bad.example.org", "example"]) {
    assert.ok(!covers(`https://${host}/bad.example`), host);
  }
});

test("of an admin's list only suspensions count, and the rest is reported by line", () => {
  const { targets, skipped } = read(ADMIN_LIST);
  assert.deepEqual(
    targets.map(({ name }) => name),
    ["spam.example", "xn--bcher-kva.example"],
  );
  assert.deepEqual(
    skipped.map(({ file, line }) => `${file}:${line}`),
    ["list.csv:4", "list.csv:5"],
  );
  assert.deepEqual(namesIn("loud.example,silence\nspam.example,suspend"), ["spam.example"]);
});

test("a list reads the same however it was saved", () => {
  const clean = namesIn(ADMIN_LIST);
  assert.deepEqual(namesIn(`\ufeff${ADMIN_LIST.replaceAll("\n", "\r\n")}`), clean);
  assert.deepEqual(namesIn(`\ufeff${ADMIN_LIST.replaceAll(",", "\t")}`, "utf16le"), clean);
  assert.deepEqual(namesIn(`sep=;\n;;\n${ADMIN_LIST.replaceAll(",", ";")}`, "latin1"), clean);
  assert.deepEqual(namesIn("comment,severity,domain\nads; spam,Suspend,a.example"), ["a.example"]);
});

test("the wrong file is refused whole", () => {
  assert.throws(() => read("Account address,Show boosts\nfriend@a.example,true"), /list.csv:1:1.*follows/);
  assert.throws(() => read('a.example\n"b.example\nc.example'), /list.csv:2:1.*not CSV/);
  assert.throws(() => read("Dear diary\n"), /no line names/);
  assert.throws(() => read("a".repeat(MAX_LIST_BYTES + 1)), /larger than 2 MB/);
});

test("an export stays text in a spreadsheet, and reads back", () => {
  const blocks = ["=1+1@a.example", "bob@a.example"].map(parseTarget);
  const text = writeBlockList(blocks);
  assert.equal(text, "'=1+1@a.example\nbob@a.example\n");
  assert.deepEqual(read(text).targets, blocks);
});
