/** Far above real use. docs/replies.md states them. */
export const LIMITS = {
  /** Replies, and likewise quotes. */
  perPost: 5000,
  perActorAndPost: 500,
  repliesPerActor: 10_000,
  /** Mentions and messages that are under none of our posts. */
  unplacedPerMonth: 2000,
  depth: 50,
  htmlLength: 50_000,
  /** A content warning, the description of an attachment, or a report's comment. */
  textLength: 5000,
  attachments: 16,
  emoji: 50,
  /** Likes and boosts by one actor that were not undone. They count once, however many are stored. */
  reactionsPerActorAndPost: 50,
  openReportsPerServer: 200,
  objectsPerReport: 50,
} as const;
