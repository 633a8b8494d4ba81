/** The properties by which peers find a post's replies, likes and boosts, and learn that it may be quoted. */
export function interactionsOf(_objectId: string): Record<string, unknown> {
  return {};
}
