import { MEGABYTE } from "../../common/http/limits.ts";

/** Far above real use. docs/replies.md states them. */
export const LIMITS = {
  /** Replies, and likewise quotes. */
  perPost: 5000,
  perActorAndPost: 500,
  repliesPerActor: 10_000,
  /** Of stored replies, as JSON. */
  bytesPerReply: 64 * 1024,
  bytesPerActorAndPost: 4 * MEGABYTE,
  bytesPerActor: 8 * MEGABYTE,
  /** What readers see under one post. */
  bytesPerThread: 8 * MEGABYTE,
  page: { replies: 100, bytes: 256 * 1024 },
  /** What each account gets of a thread before any gets more. */
  share: { replies: 25, bytes: 64 * 1024 },
  /** Missing parents that are fetched above one reply. */
  parents: 5,
  forwardsPerHour: 300,
  forwardsPerActorAndHour: 30,
  answerLength: 5000,
  collectionsPerActor: 50,
  /** Mentions and messages that are under none of our posts. */
  unplacedPerMonth: 2000,
  depth: 50,
  htmlLength: 50_000,
  /** A content warning, or a report's comment. */
  textLength: 5000,
  attachments: 16,
  /** Of the descriptions of one reply's attachments together. */
  descriptionLength: 12_000,
  emoji: 50,
  /** Likes and boosts by one actor that were not undone. They count once, however many are stored. */
  reactionsPerActorAndPost: 50,
  openReportsPerServer: 200,
  objectsPerReport: 50,
} as const;
