import { codeOf, messageOf } from "../../common/errors.ts";
import { RefusedError } from "../../common/http/guard.ts";
import type { Client } from "../network/client.ts";
import { isPermanent } from "../network/status.ts";
import type { Attempted, DueDelivery } from "../store/queue.ts";
import type { ChannelName } from "../store/schema.ts";
import { afterFailure, type Failure } from "./retry.ts";

export type Result = Attempted & { status?: number };

/** The sending half of a channel. `deliver` tries once, and never throws. */
export type Courier = {
  name: ChannelName;
  /** Called before each look at the queue, to add to it or take from it. */
  prepare?(): Promise<void>;
  deliver(delivery: DueDelivery, body: Uint8Array): Promise<Result>;
};

/** Signs an activity and posts it to an inbox. */
export async function attempt(client: Client, delivery: DueDelivery, body: Uint8Array): Promise<Result> {
  const failed = (failure: Failure): Result => ({
    delivery,
    outcome: afterFailure(delivery, failure, Date.now(), Math.random()),
  });
  try {
    const { status, headers } = await client.post(new URL(delivery.inbox), body);
    if (status >= 200 && status < 300)
      return { delivery, outcome: { state: "reached", reason: null, dueAt: 0 } };
    const retryAfter = headers["retry-after"];
    return { ...failed({ reason: `HTTP ${status}`, permanent: isPermanent(status), retryAfter }), status };
  } catch (error) {
    // When every address of a host refuses, the error has a code and no message.
    const reason = messageOf(error) || (codeOf(error) ?? "no connection");
    return failed({ reason, permanent: error instanceof RefusedError });
  }
}
