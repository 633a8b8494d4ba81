import assert from "node:assert/strict";
import { test } from "node:test";
import { progressOn } from "../../src/common/progress.ts";

process.env.TERM = "xterm";

function written(stream, msPerStep) {
  let text = "";
  let clock = 0;
  const progress = progressOn({ ...stream, write: (more) => (text += more) }, () => clock)("Rendering", 100);
  for (let step = 0; step < 100; step++) {
    clock += msPerStep;
    progress.advance();
  }
  progress.finish();
  return text;
}

test("quick work shows no progress", () => {
  assert.equal(written({ isTTY: true }, 1) + written({}, 10), "");
});

test("a log gets a few plain lines", () => {
  assert.equal(
    written({}, 200),
    "Rendering: 15 of 100\nRendering: 65 of 100\nRendering: 100 done in 20.0 s\n",
  );
});

test("a terminal gets one line, which fits and is erased", () => {
  const lines = written({ isTTY: true, columns: 30 }, 200).split("\r\x1b[K");
  assert.match(lines.at(-2), /^Rendering 99\/100 █+$/);
  assert.ok(lines.every((line) => line.length < 30 && !line.includes("\n")));
  assert.equal(lines.at(-1), "");
});
