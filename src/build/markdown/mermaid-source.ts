const FRONT_MATTER = /^\s*---\n(.*?)\n---\n/s;
const ABOUT = /^[ \t]*acc(Title|Descr)[ \t]*(?::(.*)|\{([^}]*)\})/gm;
/** Labels, inside which nothing is syntax; else an arrow or a semicolon. */
const FLOW_TOKEN =
  /"[^"\n]*"|\[[^\]\n]*\]|\([^)\n]*\)|\{[^}\n]*\}|\|[^|\n]*\||(?<=\w)(-{2,}>|-{3,}|-\.+->?|--(?= ))|(;)/g;

const RELATION =
  /^([ \t]*\w+)[ \t]*((?:<\||[<*]|[|}][|o])?(?:--|\.\.)(?:\|>|[>*]|[|o][|{])?)[ \t]*(?=[A-Z])/gm;

export type DiagramSource = { source: string; title?: string; description?: string };

/** A node with its shape, if any; or what holds no node: a line of settings, or the words on an arrow. */
const FLOW_NODE =
  /^[ \t]*(?:graph|flowchart|subgraph|direction|style|class|classDef|linkStyle)\b.*|\|[^|\n]*\||(?:--|==|-\.) .*? (?:--|==|\.-)|(\w+(?:-\w+)*)(\[+(?:"[^"]*"|[^\]\n])*\]+|\(+(?:"[^"]*"|[^)\n])*\)+|\{+(?:"[^"]*"|[^}\n])*\}+)?/gm;

/** Each node's last shape, by its id. */
function shapesIn(source: string): Map<string, string> {
  const shapes = new Map<string, string>();
  for (const [, id, shape] of source.matchAll(FLOW_NODE)) if (id && shape) shapes.set(id, shape);
  return shapes;
}

/** In Mermaid a node's last label counts, and in beautiful-mermaid only one at its first mention. */
function labelledAtFirst(source: string): string {
  const shapes = shapesIn(source);
  return source.replace(FLOW_NODE, (token, id = "") => {
    const shape = shapes.get(id);
    shapes.delete(id);
    return shape ? id + shape : token;
  });
}

/** The words that a flowchart's nodes must show, without markup and icons. */
export function labelsOf(source: string): string[] {
  if (!/^(graph|flowchart)\b/.test(source)) return [];
  return [...shapesIn(source).values()].map((shape) =>
    shape.replace(/<[^>]*>|[&#]\w+;|\\n|fa\w?:fa-[\w-]+|^[[({"]+|[\])}"]+$/g, " ").trim(),
  );
}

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
      .replace(/(?<=[-=.][->=ox])[ \t]+(?=\|[^|\n]*\|)/g, "")
      .replace(/^(graph|flowchart)[ \t]*\n/, "$1 TD\n")
      // These act in a browser; here they would be drawn as nodes.
      .replace(/^[ \t]*click[ \t]+\w+[ \t]+["\w].*/gm, "");
  }
  if (/^(graph|flowchart)\b/.test(source)) source = labelledAtFirst(source);
  if (/^(class|er)Diagram\b/.test(source)) source = source.replace(RELATION, "$1 $2 ");
  return { source, title, description };
}
