import type { Line } from "./lines.ts";

/** `$`, `(venv) $`, `me@host:~/src$`, `[me@host src]#`, `~/src ❯`, `PS C:\src>` and `C:\src>`. */
const SHELL_PROMPT =
  /^ {0,8}(?:\([\w. -]{1,40}\) ?)?(?:(?:[\w.-]{1,40}@[\w.-]{1,60}(?:[: ][^$#%]{0,120})?|\[[\w.-]{1,40}@[^\]]{1,160}\]|(?:ba|z)?sh-[\d.]{1,8})[$#%](?: |$)|(?:[~/]\S{0,120} ?)?[$❯λ➜](?: |$)|PS(?: [^>]{1,160})?> |[A-Z]:\\[^>]{0,160}> ?)/;

/** Output and comments start with these too, so each counts only in a block with no better prompt. */
const DOUBTFUL_PROMPTS = [/^% /, /^# /, /^> /];
const PYTHON_PROMPT = /^(>>>|\.\.\.)( |$)/;
const HEREDOC = /(?<!<)<<-? ?["']?([A-Za-z_]\w*)/;

/** Whether a block marked as a shell script is in truth a session, as it often is. */
export function opensWithPrompt(lines: readonly Line[]): boolean {
  return SHELL_PROMPT.test(lines.find(({ text }) => text.trim() && !text.startsWith("#"))?.text ?? "");
}

function takePrompt(line: Line, pattern: RegExp): boolean {
  line.prompt = pattern.exec(line.text)?.[0];
  line.text = line.text.slice(line.prompt?.length ?? 0);
  return line.prompt !== undefined;
}

/** The quote that is open at the end of `text`, given the one open at its start. */
function openQuote(text: string, before: string): string {
  let open = before;
  for (const [found] of text.matchAll(/\\.|["']| #/g)) {
    if (!open && found === " #") break;
    if (found === open) open = "";
    else if (!open && found.length === 1) open = found;
  }
  return open;
}

/** Tells prompts, commands and output apart. A block with no prompt is left alone. */
export function splitSession(lines: readonly Line[], language: string): void {
  const prompts = language === "python" ? [PYTHON_PROMPT] : [SHELL_PROMPT, ...DOUBTFUL_PROMPTS];
  const prompt = prompts.find((pattern) => lines.some(({ text }) => pattern.test(text)));
  if (!prompt) return;
  let heredoc: string | undefined;
  let quote = "";
  let continues = false;
  for (const line of lines) {
    if (heredoc || (continues && !SHELL_PROMPT.test(line.text))) takePrompt(line, /^>( |$)/);
    else if (takePrompt(line, prompt)) quote = "";
    else {
      line.isOutput = true;
      continue;
    }
    if (language === "python") continue;
    if (heredoc) heredoc = line.text.trim() === heredoc ? undefined : heredoc;
    else {
      quote = openQuote(line.text, quote);
      heredoc = quote ? undefined : HEREDOC.exec(line.text)?.[1];
      const isWindows = /^PS|:\\/.test(line.prompt ?? "");
      continues = quote !== "" || (isWindows ? /[`^|]$/ : /( \\|\w\\|\||&&)$/).test(line.text);
    }
  }
}
