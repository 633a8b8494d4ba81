// A Jupyter notebook as markdown: its text, its code, and the results that were saved with it.
import { stripVTControlCharacters } from "node:util";
import { isTable, type Table, tableOf, textOf } from "../site/fields.ts";
import { fence } from "../site/markup.ts";

/** Saves a picture beside the post, and gives its address. */
export type SavePicture = (ending: string, bytes: Uint8Array) => string;

const PICTURES = { png: "png", jpeg: "jpg", gif: "gif", "svg+xml": "svg" };

const tablesIn = (value: unknown): Table[] => (Array.isArray(value) ? value.filter(isTable) : []);

/** A text is saved whole, or as a list of its lines. */
const joined = (value: unknown): string => [value ?? ""].flat().join("").replace(/\r\n/g, "\n");

function pictureIn(data: Table, save: SavePicture): string | undefined {
  for (const [type, ending] of Object.entries(PICTURES)) {
    const saved = joined(data[`image/${type}`] ?? data[type.replace("+xml", "")]);
    if (saved) return save(ending, Buffer.from(saved, ending === "svg" ? "utf8" : "base64"));
  }
  return undefined;
}

/** Format 3 has short keys in the output itself, and format 4 has media types under `data`. */
function resultOf(output: Table, save: SavePicture): string {
  const data = { ...output, ...tableOf(output.data) };
  const as = (type: string): string => joined(data[`text/${type}`] ?? data[type]).trim();
  const picture = pictureIn(data, save);
  if (picture) return `![](${picture})`;
  // A blank line would end the HTML, and the blank lines of a `pre` have to stay.
  const html = as("html")
    .replace(/<pre\b.*?<\/pre>/gis, (code) => code.replaceAll("\n", "&#10;"))
    .replace(/\n\s*\n/g, "\n");
  if (html) return `<div>\n${html}\n</div>`;
  const trace = Array.isArray(data.traceback) ? data.traceback.join("\n") : "";
  const text = stripVTControlCharacters(joined(data["text/plain"] ?? data.text) || trace);
  return as("markdown") || as("latex") || (text.trim() && fence(text, { language: "text" }));
}

/** `from` and `to` choose cells, as a slice does. It throws if the text is no notebook. */
export function notebookToMarkdown(json: string, save: SavePicture, from?: number, to?: number): string {
  const { cells, worksheets, metadata } = tableOf(JSON.parse(json));
  const all = cells ? tablesIn(cells) : tablesIn(worksheets).flatMap((sheet) => tablesIn(sheet.cells));
  if (all.length === 0) throw new SyntaxError("it has no cells");
  const language = textOf(tableOf(tableOf(metadata).language_info).name) ?? "python";
  const blocks = all.slice(from, to).flatMap((cell) => {
    const source = joined(cell.source ?? cell.input);
    if (cell.cell_type === "heading") return `${"#".repeat(Math.min(6, Number(cell.level) || 1))} ${source}`;
    if (cell.cell_type === "code") {
      const results = tablesIn(cell.outputs).map((output) => resultOf(output, save));
      return [source.trim() && fence(source, { language }), ...results];
    }
    return source.replace(/(?<=\]\()attachment:([^\s)]+)/g, (written, name: string) => {
      return pictureIn(tableOf(tableOf(cell.attachments)[name]), save) ?? written;
    });
  });
  return blocks.filter((block) => block.trim()).join("\n\n");
}
