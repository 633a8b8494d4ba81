import type { Store } from "../store/store.ts";
import { plainResponse } from "./responses.ts";

export async function mediaResponse(_file: string, _store: Store): Promise<Response> {
  return plainResponse(404, "");
}
