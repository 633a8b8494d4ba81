// Delivery and serving against bare yardsticks. Needs Linux, and wrk for the load.
import { spawnSync } from "node:child_process";
import type { Result } from "../result.ts";
import { median } from "../statistics.ts";

type Options = { rounds: number };

const AGAINST_BARE = { mustReach: 0.5, higherIsBetter: true };

async function inRounds<Round>({ rounds }: Options, measure: () => Promise<Round>): Promise<Round[]> {
  const results: Round[] = [];
  while (results.length < rounds) results.push(await measure());
  return results;
}

function medianRatio(samples: number[], others: number[]): number {
  return median(samples.map((sample, round) => sample / (others[round] ?? Number.NaN)));
}

async function deliveryRows(count: number, options: Options): Promise<Result[]> {
  const { measureDelivery } = await import("./delivery.ts");
  const rounds = await inRounds(options, () => measureDelivery(count));
  const work = `One post to ${count.toLocaleString("en")} inboxes`;
  const bare = rounds.map((round) => count / round.bare.seconds);
  const ours = rounds.map((round) => count / round.usual.seconds);
  const hanging = rounds.map((round) => round.hanging.seconds);
  const usual = rounds.map((round) => round.usual.seconds);
  const memoryOf = (run: "usual" | "hanging"): Partial<Result> => ({
    peakMegabytes: Math.max(...rounds.map((round) => round[run].megabytes)),
    megabyteLimit: 400,
  });
  return [
    { work, tool: "bare loop", samples: bare, unit: "/s" },
    {
      ...{ work, tool: "postrider", samples: ours, unit: "/s", ...memoryOf("usual") },
      ratio: { value: medianRatio(ours, bare), of: "bare loop", goal: 1, ...AGAINST_BARE },
    },
    {
      ...{
        work: `${work}, a tenth hanging`,
        tool: "postrider",
        samples: hanging,
        unit: "s",
        ...memoryOf("hanging"),
      },
      ratio: { value: medianRatio(hanging, usual), of: "usual time", mustReach: 1.5 },
    },
  ];
}

async function loadRows(options: Options): Promise<Result[]> {
  if (spawnSync("wrk", ["--version"]).error) {
    console.error("The rows on load are left out, because wrk is not installed.");
    return [];
  }
  const { measureLoad } = await import("./load.ts");
  const rounds = await inRounds(options, measureLoad);
  return (["page", "post object"] as const).flatMap((name) => {
    const shared = { work: `A ${name} under load`, unit: "/s" };
    const bare = rounds.map((round) => round[name].bare);
    const ours = rounds.map((round) => round[name].ours);
    const ratio = { value: medianRatio(ours, bare), of: "bare Hono", goal: 0.9, ...AGAINST_BARE };
    return [
      { ...shared, tool: "bare Hono", samples: bare },
      { ...shared, tool: "postrider", samples: ours, ratio },
    ];
  });
}

/** Two lines: a yardstick, and what may be at most so many times that. */
function pair(
  work: string,
  unit: string,
  tools: [string, string],
  rounds: [number, number][],
  mustReach: number,
): [Result, Result] {
  const [base, samples] = [rounds.map(([first]) => first), rounds.map(([, second]) => second)];
  return [
    { work, unit, tool: tools[0], samples: base },
    {
      work,
      unit,
      tool: tools[1],
      samples,
      ratio: { value: medianRatio(samples, base), of: tools[0], mustReach },
    },
  ];
}

async function threadRows(options: Options): Promise<Result[]> {
  const rounds = await inRounds(options, (await import("./thread.ts")).measureThread);
  const [usual, busy] = pair(
    "Home page, 99th percentile",
    "ms",
    ["usual", "beside 5,000 replies"],
    rounds.map((round) => [round.usual, round.busy]),
    5,
  );
  return [usual, { ...busy, peakMegabytes: Math.max(...rounds.map(({ megabytes }) => megabytes)) }];
}

async function growthRows(options: Options): Promise<Result[]> {
  const { measureBlocking, measureEditBesideComments } = await import("./growth.ts");
  const blocking = await inRounds(
    options,
    async (): Promise<[number, number]> => [await measureBlocking(150), await measureBlocking(1500)],
  );
  const edits = await inRounds(options, measureEditBesideComments);
  return [
    ...pair("Blocking a server", "s", ["150 followers", "1,500 followers"], blocking, 10),
    ...pair(
      "A build after one edit",
      "s",
      ["no comments", "10,000 comments"],
      edits.map((round) => [round.without, round.with]),
      2,
    ),
  ];
}

export const SERVER_ROWS: Record<string, (options: Options) => Promise<Result[]>> = {
  "deliver-1000": (options) => deliveryRows(1000, options),
  "deliver-10000": (options) => deliveryRows(10_000, options),
  load: loadRows,
  thread: threadRows,
  growth: growthRows,
};
