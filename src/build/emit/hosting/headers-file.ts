/** Headers by path, which may end in `*`. */
export type HeaderRules = Map<string, Record<string, string>>;

/** Whether the author's pattern takes in all of our path. */
function covers(pattern: string, path: string): boolean {
  return pattern === path || (pattern.endsWith("*") && path.startsWith(pattern.slice(0, -1)));
}

const isPathLine = (line: string): boolean => /^\s*(\/|https?:\/\/)/.test(line);

function setsHeader(lines: readonly string[], path: string, name: string): boolean {
  let pattern = "";
  return lines.some((line) => {
    if (isPathLine(line)) pattern = line.trim();
    return (
      covers(pattern, path) && line.replace(/^[\s!]+|\s*(:.*)?$/g, "").toLowerCase() === name.toLowerCase()
    );
  });
}

/**
 * The lines of `_headers`: the author's, and ours where they say nothing. Hosts join two values of one
 * header with a comma, and may keep only one of two blocks for a path.
 */
export function headersFile(rules: HeaderRules, own: readonly string[]): string[] {
  const lines = [...own];
  for (const [path, headers] of rules) {
    const ours = Object.entries(headers)
      .filter(([name]) => !setsHeader(own, path, name))
      .map(([name, value]) => `  ${name}: ${value}`);
    const block = lines.findLastIndex((line) => line.trim() === path);
    if (block >= 0) lines.splice(block + 1, 0, ...ours);
    else if (ours.length > 0) lines.push(path, ...ours);
  }
  return lines;
}
