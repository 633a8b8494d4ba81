import { planPublishing } from "../../../src/federation/publishing/plan.ts";
import { HOUR, SECOND } from "../../../src/federation/time.ts";
import { manifestOf, SITE } from "./builds.ts";

export const START = Date.parse("2026-03-10T15:30:00Z");

/** Runs the planner over a series of builds on a clock of its own, and keeps the records between runs. */
export function timeline(settings = {}) {
  const ledger = new Map();
  const sent = [];
  const addressings = new Map();
  let observations = [];
  let profileHash = manifestOf([]).profile.hash;
  let manifest = manifestOf([]);

  const blog = {
    now: START,
    hasFollowers: true,
    ledger,
    sent,
    pins: new Set(),
    /** What the lookups have found so far. */
    outcomes: new Map(),
    plan: null,
    held: () => blog.plan.steps.filter((step) => step.state === "held"),
    entry: (name) => blog.plan.listings.find(({ post }) => post.source === `posts/${name}.md`).entry,

    /** Gives what is sent, such as `["Create posts/a.md"]`. */
    run(orders = {}) {
      const recent = Object.groupBy(
        sent.filter(({ at }) => at > blog.now - HOUR),
        ({ type }) => type,
      );
      blog.plan = planPublishing({
        manifest,
        build: {},
        ledger: [...ledger.values()],
        origin: new URL(SITE).origin,
        addressings,
        outcomes: blog.outcomes,
        pins: [...blog.pins],
        observations,
        profileHash,
        sentInLastHour: Object.fromEntries(Object.entries(recent).map(([type, all]) => [type, all.length])),
        hasFollowers: blog.hasFollowers,
        settleSeconds: 0,
        timezone: "UTC",
        now: blog.now,
        ...settings,
        ...orders,
      });
      const ready = blog.plan.steps.filter((step) => step.state === "ready");
      observations = blog.plan.steps.filter((step) => step.state !== "ready").map((step) => step.observation);
      for (const entry of blog.plan.refreshed) ledger.set(entry.objectPath, entry);
      for (const { action, entry, addressing } of ready) {
        if (!entry) profileHash = manifest.profile.hash;
        else if (action === "pin") blog.pins.add(entry.objectPath);
        else if (action === "unpin") blog.pins.delete(entry.objectPath);
        else ledger.set(entry.objectPath, entry);
        if (addressing) addressings.set(entry.objectPath, addressing);
      }
      const outgoing = ready.filter((step) => step.activity);
      for (const { activity, entry, addressing } of outgoing) {
        if (blog.hasFollowers || addressing?.mentions.length || addressing?.former.length)
          sent.push({ type: activity, entry, addressing, at: blog.now });
      }
      return outgoing.map((step) => `${step.activity} ${step.entry?.source ?? "profile"}`);
    },
    build(posts, options) {
      manifest = manifestOf(posts, options);
      return blog.run();
    },
    wait(seconds) {
      blog.now += seconds * SECOND;
      return blog.run();
    },
  };
  return blog;
}
