// Run by nesting.ts, which wants to know only whether this process survives its input.
import { text } from "node:stream/consumers";
import { plainParser } from "./parser.ts";

const [source, parse] = await Promise.all([text(process.stdin), plainParser()]);
parse(source);
