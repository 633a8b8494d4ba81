import * as v from "valibot";

export const codeSettings = v.strictObject({});
