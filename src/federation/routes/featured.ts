import type { Publisher } from "../publishing/publish.ts";
import { plainResponse } from "./responses.ts";

export async function featuredResponse(_publisher: Publisher): Promise<Response> {
  return plainResponse(404, "");
}
