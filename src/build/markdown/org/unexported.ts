import type { OrgData, OrgNode } from "uniorg";
import { visit } from "unist-util-visit";

export type Tell = (line: number, cause: string, fix: string) => void;
/** `leaveOut` hears of what Org itself does not export. */
export type Listener = { report: Tell; leaveOut?(line: number, what: string): void };

const NEEDS_EMACS = /\{\{\{[\w-]+|\b(?:src|call)_[\w-]+(?=[[{(])|\[cite[/:]/g;

/** What a node is, if Org leaves it out of a page or only Emacs can fill it in. */
function absence(node: OrgNode): string | undefined {
  const [first] = "children" in node ? node.children : [];
  if (
    node.type === "section" &&
    first?.type === "headline" &&
    (first.commented || first.tags.includes("noexport"))
  ) {
    return `the unexported section "${first.rawValue}"`;
  }
  if (node.type === "comment" || node.type === "comment-block") return "a comment";
  if (node.type === "drawer" && node.name.toUpperCase() === "LOGBOOK") return "a logbook";
  if (node.type === "export-block" && node.backend?.toLowerCase() !== "html")
    return `a block for ${node.backend}`;
  if (node.type === "export-snippet" && node.backEnd !== "html") return `a snippet for ${node.backEnd}`;
  if (
    node.type === "keyword" &&
    /^(include|setupfile|call|html_head(_extra)?|bibliography|latex)$/i.test(node.key)
  ) {
    return `#+${node.key.toLowerCase()}: ${node.value}`;
  }
  return undefined;
}

/** Takes out what the old page did not show, and reports that and all that needs Emacs. */
export function dropUnexported(tree: OrgData, source: string, { report, leaveOut }: Listener): void {
  const exportsIn = (options: string): string | undefined => /:exports\s+(\w+)/.exec(options)?.[1];
  const usual = exportsIn(/^#\+property:\s+header-args.*/im.exec(source)?.[0] ?? "") ?? "code";
  const defined = new Set<string>();
  visit(tree, "footnote-definition", ({ label }) => void defined.add(label));
  visit(tree, (node) => {
    const line = node.position?.start.line ?? 1;
    if (node.type === "text" || node.type === "citation") {
      const written = source.slice(node.position?.start.offset ?? 0, node.position?.end.offset ?? 0);
      let [at, from] = [line, 0];
      for (const { 0: found, index } of written.matchAll(NEEDS_EMACS)) {
        at += written.slice(from, index).split("\n").length - 1;
        from = index;
        report(at, `${found}… needs Emacs, and was not filled in`, "write out what it stood for");
      }
    }
    if (node.type === "footnote-reference" && node.footnoteType === "standard" && !defined.has(node.label)) {
      report(line, `the footnote ${node.label} has no text`, "write it, or remove its mark");
    }
    if (node.type === "export-block") node.backend = node.backend?.toLowerCase() ?? null;
    if (node.type === "keyword") node.key = node.key.toUpperCase();
    if (!("children" in node)) return;
    let shown = "both";
    const isKept = (child: OrgNode): boolean => {
      const isResult = "affiliated" in child && child.affiliated?.RESULTS !== undefined;
      if (child.type === "src-block") {
        shown =
          exportsIn(`${child.parameters} ${child.affiliated?.HEADER}`) ??
          (/^(dot|ditaa|plantuml|gnuplot)$/.test(child.language ?? "") ? "results" : usual);
      }
      const isHidden =
        (child.type === "src-block" || isResult) &&
        shown !== "both" &&
        shown !== (isResult ? "results" : "code");
      const what = isHidden ? `${isResult ? "a result" : "code"} that :exports hides` : absence(child);
      const line = child.position?.start.line ?? 1;
      if (child.type === "keyword" && /^(include|call|bibliography)$/i.test(child.key))
        report(line, `${what} was left out`, "write out what it stood for");
      else if (what) leaveOut?.(line, what);
      return !what;
    };
    Object.assign(node, { children: (node.children as OrgNode[]).filter(isKept) });
  });
}
