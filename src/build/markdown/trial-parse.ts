// Run by nesting.ts, which wants to know only whether this process survives its input.
import { text } from "node:stream/consumers";
import { nativeParser } from "./parser.ts";

const [source, native] = await Promise.all([text(process.stdin), nativeParser()]);
native?.parse(source);
native?.parseToHtmlTree(source);
