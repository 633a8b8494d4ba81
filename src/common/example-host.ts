/** Names that are set aside for examples (RFC 2606), at which nothing answers. */
export const isExampleHost = (hostname: string): boolean =>
  /(^|\.)(example\.(com|org|net)|example|invalid|test)$/.test(hostname);
