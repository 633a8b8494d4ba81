import { html } from "hono/html";
import { type FollowerCount, startOfDay } from "../../federation/store/moderation/follower-counts.ts";
import { DAY } from "../../federation/time.ts";
import type { Html } from "../../theme.ts";
import { tabs } from "./parts.ts";
import type { Visit } from "./visit.ts";

const SIZE = 1000;
const SHORTEST_SPAN = 7 * DAY;

const SPANS = [
  { name: "month", label: "30 days", length: 30 * DAY },
  { name: "year", label: "Year", length: 365 * DAY },
  { name: "all", label: "All", length: undefined },
];

const dayFormat = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeZone: "UTC" });

/** An even number with few digits, so that the line halfway up has a whole label too. */
function topOfScale(highest: number): number {
  const step = 2 * 10 ** Math.max(0, Math.floor(Math.log10(highest / 2)));
  return Math.max(step, Math.ceil(highest / step) * step);
}

/** The drawing stretches to any width. Its labels are HTML, so that they keep their size on a phone. */
export function drawChart(counts: readonly FollowerCount[], now: number, length?: number): Html {
  const today = startOfDay(now);
  const start = today - (length ?? Math.max(SHORTEST_SPAN, today - (counts[0]?.day ?? today) + DAY));
  const first = counts.findLast(({ day }) => day <= start)?.count ?? 0;
  const shown = counts.filter(({ day }) => day > start && day <= today);
  const last = shown.at(-1)?.count ?? first;
  const top = topOfScale(Math.max(first, ...shown.map(({ count }) => count)));
  const x = (day: number): number => Math.round((SIZE * (day - start)) / (today + DAY - start));
  const y = (count: number): number => Math.round(SIZE * (1 - count / top));
  const line = `M0 ${y(first)}${shown.map(({ day, count }) => `H${x(day)}V${y(count)}`).join("")}H${SIZE}`;
  const from = dayFormat.format(start);
  return html`<figure class="chart">
<div class="scale" aria-hidden="true">${[top, top / 2, 0].map((value) => html`<span>${value.toLocaleString("en")}</span>`)}</div>
<svg viewBox="0 0 ${SIZE} ${SIZE}" preserveAspectRatio="none" role="img" aria-label="Followers: ${first} on ${from}, and ${last} today">
<path class="grid" d="M0 0H${SIZE}M0 ${SIZE / 2}H${SIZE}M0 ${SIZE}H${SIZE}"/><path class="area" d="${line}V${SIZE}H0Z"/><path class="line" d="${line}"/>
</svg>
<figcaption><span>${from}</span><span>Today</span></figcaption>
</figure>`;
}

export async function followerChart({ store, url }: Visit): Promise<Html> {
  const span = SPANS.find(({ name }) => name === url.searchParams.get("span")) ?? SPANS.at(-1);
  const links = SPANS.map(({ name, label }) => ({
    href: `?span=${name}`,
    label,
    current: name === span?.name,
  }));
  return html`<section class="panel"><div class="spread"><h2>Followers over time</h2>${tabs("Time span", "filters", links)}</div>
${drawChart(await store.followerCounts.list(), Date.now(), span?.length)}</section>`;
}
