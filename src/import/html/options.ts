export type HtmlOptions = {
  /** Gives the new address of a link or a file, in markdown and in HTML that is kept. */
  rewriteUrl?(url: string, at: { line: number; isMedia: boolean }): string;
  /** `line` counts from the top of the HTML. */
  report?(line: number, cause: string, fix: string): void;
};
