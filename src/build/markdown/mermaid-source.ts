const FRONT_MATTER = /^\s*---\n(.*?)\n---\n/s;
const ABOUT = /^[ \t]*acc(Title|Descr)[ \t]*(?::(.*)|\{([^}]*)\})/gm;
/** Labels, inside which nothing is syntax; else an arrow or a semicolon. */
const FLOW_TOKEN =
  /"[^"\n]*"|\[[^\]\n]*\]|\([^)\n]*\)|\{[^}\n]*\}|\|[^|\n]*\||(?<=\w)(-{2,}>|-{3,}|-\.+->?|--(?= ))|(;)/g;

const RELATION =
  /^([ \t]*\w+)[ \t]*((?:<\||[<*]|[|}][|o])?(?:--|\.\.)(?:\|>|[>*]|[|o][|{])?)[ \t]*(?=[A-Z])/gm;

export type DiagramSource = { source: string; title?: string; description?: string };

/** Takes out a diagram's name, and respells what Mermaid allows and beautiful-mermaid would misread. */
export function readDiagram(written: string): DiagramSource {
  let title = /^title:\s*["']?(.*?)["']?\s*$/m.exec(FRONT_MATTER.exec(written)?.[1] ?? "")?.[1];
  let description: string | undefined;
  let source = written
    .replace(FRONT_MATTER, "")
    .replace(/%%\{.*?\}%%/gs, "")
    .replace(/^[ \t]*%%.*/gm, "")
    .replace(ABOUT, (_, kind: string, line?: string, block?: string) => {
      if (kind === "Title") title = (line ?? block)?.trim();
      else description = (line ?? block)?.trim();
      return "";
    })
    .trim();
  if (/^(graph|flowchart|stateDiagram)\b/.test(source)) {
    source = source
      .replace(FLOW_TOKEN, (token, arrow?: string, end?: string) =>
        end ? "\n" : arrow ? ` ${arrow}` : token,
      )
      .replace(/^(graph|flowchart)[ \t]*\n/, "$1 TD\n")
      // These act in a browser; here they would be drawn as nodes.
      .replace(/^[ \t]*click[ \t]+\w+[ \t]+["\w].*/gm, "");
  }
  if (/^(class|er)Diagram\b/.test(source)) source = source.replace(RELATION, "$1 $2 ");
  return { source, title, description };
}
