import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Corpus, multiplied, withoutImages } from "./corpus.ts";
import { type Preview, startPreview } from "./dev.ts";
import type { Sample } from "./process.ts";
import type { Result } from "./result.ts";
import { createSite, type Site } from "./site.ts";
import { median } from "./statistics.ts";
import type { ToolName } from "./tools.ts";

type Row = {
  work: string;
  /** The peers build only "text". */
  site: "text" | "previewed" | "tenfold" | "everything";
  step: "cold" | "again" | "prose" | "code" | "save";
  /** Whose cold build of the text its time is divided by. Hugo's, unless it says otherwise. */
  against?: ToolName;
  mustReach?: number;
  goal?: number;
  megabyteLimit?: number;
};

export const BUILD_ROWS = {
  cold: { work: "Cold build", site: "text", step: "cold", mustReach: 1.5, goal: 1 },
  unchanged: { work: "Nothing changed", site: "text", step: "again", mustReach: 0.25, goal: 0.1 },
  edited: { work: "One post's prose edited", site: "text", step: "prose", mustReach: 0.5, goal: 0.2 },
  "edited-code": { work: "One post's code edited", site: "text", step: "code", mustReach: 0.5, goal: 0.2 },
  dev: { work: "dev, from save to page", site: "previewed", step: "save", mustReach: 0.1, goal: 0.03 },
  "cold-everything": { work: "Cold build, everything on", site: "everything", step: "cold" },
  "edited-everything": {
    work: "One post edited, everything on",
    site: "everything",
    step: "prose",
    mustReach: 1.5,
    goal: 0.5,
  },
  tenfold: {
    work: "Cold build, ten times the posts",
    site: "tenfold",
    step: "cold",
    against: "postrider",
    mustReach: 11,
    megabyteLimit: 1500,
  },
} satisfies Record<string, Row>;

export type BuildRowName = keyof typeof BUILD_ROWS;
export type BuildPlan = { corpus: Corpus; rows: BuildRowName[]; tools: ToolName[]; rounds: number };

type Cell = { row: Row; tool: ToolName; samples: Sample[] };

/** What was asked for, and the cold builds that its ratios need. */
function cellsOf({ rows, tools }: BuildPlan): Cell[] {
  const cells = rows.flatMap((name) => {
    const row: Row = BUILD_ROWS[name];
    return tools
      .filter((tool) => tool === "postrider" || row.site === "text")
      .map((tool): Cell => ({ row, tool, samples: [] }));
  });
  const baselines = [...new Set(cells.map(({ row }) => row.against ?? "hugo"))]
    .filter((tool) => !cells.some((cell) => cell.row === BUILD_ROWS.cold && cell.tool === tool))
    .map((tool): Cell => ({ row: BUILD_ROWS.cold, tool, samples: [] }));
  return [...baselines, ...cells];
}

const timesOf = (cell?: Cell): number[] => cell?.samples.map(({ milliseconds }) => milliseconds) ?? [];

function resultOf(cell: Cell, cells: readonly Cell[]): Result {
  const { row, tool, samples } = cell;
  const { work, against = "hugo", mustReach, goal, megabyteLimit } = row;
  const baseline = cells.find((other) => other.row === BUILD_ROWS.cold && other.tool === against);
  const peaks = samples.flatMap(({ peakMegabytes }) => peakMegabytes || []);
  const cores = samples.flatMap(({ cpuMilliseconds: cpu, milliseconds }) => (cpu ? cpu / milliseconds : []));
  const isOurs = tool === "postrider";
  return {
    work,
    tool,
    samples: timesOf(cell),
    unit: "ms",
    ratio: {
      value: median(timesOf(cell)) / median(timesOf(baseline)),
      of: against === "hugo" ? "Hugo" : "cold",
      ...(isOurs && { mustReach, goal }),
    },
    peakMegabytes: peaks.length > 0 ? Math.max(...peaks) : undefined,
    megabyteLimit,
    busyCores: cores.length > 0 ? median(cores) : undefined,
  };
}

/** Each round takes every row and tool in turn, so that a machine that drifts slows them all alike. */
export async function measureBuilds(plan: BuildPlan): Promise<Result[]> {
  await using stack = new AsyncDisposableStack();
  const folder = mkdtempSync(join(tmpdir(), "postrider-bench-"));
  // The sites can fill gigabytes, so an interrupted run removes them too.
  const stop = (): void => void stack.disposeAsync().finally(() => process.exit(130));
  process.on("SIGINT", stop);
  stack.defer(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  stack.defer(() => void process.off("SIGINT", stop));
  const { posts, images } = plan.corpus;
  const sites = new Map<string, Site>();
  let preview: Preview | undefined;

  async function siteFor({ row, tool }: Cell): Promise<Site> {
    const root = join(folder, `${tool}-${row.site}`);
    const site =
      sites.get(root) ??
      (row.site === "everything"
        ? createSite(root, tool, posts, await images())
        : createSite(root, tool, multiplied(posts.map(withoutImages), row.site === "tenfold" ? 10 : 1)));
    sites.set(root, site);
    return site;
  }

  async function take(cell: Cell): Promise<Sample> {
    const [site, { step }] = [await siteFor(cell), cell.row];
    if (step === "cold") return site.buildCold();
    if (step !== "save") return site.buildAgain(step === "again" ? undefined : step);
    preview ??= stack.use(await startPreview(site));
    return preview.timeSave();
  }

  const cells = cellsOf(plan);
  for (let round = 0; round <= plan.rounds; round++) {
    console.error(round === 0 ? "Warming up…" : `Round ${round} of ${plan.rounds}…`);
    for (const cell of cells) {
      // These two take so long that a warm-up would change nothing.
      if (round === 0 && cell.row.step === "cold" && cell.row.site !== "text") continue;
      const sample = await take(cell);
      if (round > 0) cell.samples.push(sample);
    }
  }
  return cells.map((cell) => resultOf(cell, cells));
}
