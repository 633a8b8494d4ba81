import type { ReplyState } from "../../federation/conversation/visibility.ts";
import type { Html } from "../../theme.ts";
import { tabs } from "./parts.ts";

export const STATES: [ReplyState, string][] = [
  ["waiting", "Waiting"],
  ["public", "Public"],
  ["private", "Private"],
  ["mention", "Mentions"],
  ["hidden", "Hidden"],
];

/** The tabs above each page about replies. */
export function filters(current: string): Html {
  const views = [
    ["", "All"],
    ...STATES.map(([state, label]) => [`?state=${state}`, label]),
    ["/answers", "Your answers"],
    ["/reactions", "Likes and boosts"],
    ["/quotes", "Quotes"],
    ["/collections", "Collections"],
    ["/reports", "Reports"],
  ];
  return tabs(
    "Kinds",
    "filters",
    views.map(([view, label = ""]) => ({ href: `/admin/replies${view}`, label, current: view === current })),
  );
}
