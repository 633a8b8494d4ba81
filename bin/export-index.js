// "postrider", from the source or the compiled code: package.json can name only one file for both.
import { importOwn } from "./own-code.js";

export const { defineConfig } = await importOwn("index");
