// "postrider/theme", from the source or the compiled code.
import { importOwn } from "./own-code.js";

export const { html, raw } = await importOwn("theme");
