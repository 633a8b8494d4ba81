// Posts in the proportions of the Rust blog: 8 kB on average with a long tail, and code in about a third of them.
import sharp from "sharp";
import type { Corpus, Post } from "./corpus.ts";

const WORDS =
  `the a of to and in is that for it with as we this on be are can not will you from or have which when
  compiler release feature type value function module error test memory thread buffer request cache index parser
  library version change team design stable faster smaller simple careful returns borrows allocates checks builds
  explains removes measures already however because instead between without several every another`.split(
    /\s+/,
  );

type Snippet = (a: string, b: string, n: number) => string;

const rust: Snippet = (a, b, n) =>
  `/// Finds the ${a} for a ${b}.\npub fn ${a}_${b}<T: Clone>(items: &[T]) -> Option<T> {\n    let ${b}_at = items.len().checked_sub(${n})?;\n    println!("${a}: {}", ${b}_at);\n    items.get(${b}_at).cloned()\n}`;

/** A language stands here as often as it is likely. */
const SNIPPETS: [language: string, Snippet][] = [
  ...Array.from({ length: 10 }, (): [string, Snippet] => ["rust", rust]),
  ["toml", (a, b, n) => `[dependencies.${a}]\nversion = "1.${n}"\nfeatures = ["${b}"]`],
  ["sh", (a, b, n) => `for f in ${a}/*.txt; do\n  grep -c "${b}" "$f" | head -n ${n}\ndone`],
  ["console", (a, b, n) => `$ cargo test ${a} --features ${b}\ntest result: ok. ${n} passed`],
  [
    "js",
    (a, b, n) =>
      `export async function ${a}Of(url) {\n  const r = await fetch(url);\n  return (await r.json()).${b} ?? ${n};\n}`,
  ],
  ["python", (a, b, n) => `def ${a}_of(rows):\n    return [row["${b}"] for row in rows if len(row) > ${n}]`],
  ["json", (a, b, n) => `{\n  "${a}": ${n},\n  "names": ["${b}", null]\n}`],
];

/** Numbers from 0 up to 1, by the Lehmer generator. */
function randomFrom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = (((seed + 1) * 1_000_003) % (modulus - 1)) + 1;
  return () => {
    state = (state * 48_271) % modulus;
    return state / modulus;
  };
}

/** Blocks of colour, which compress about as a screenshot or a photograph does. */
function paint(name: string, seed: number): Promise<Buffer> {
  const random = randomFrom(seed);
  const raw = { width: 48, height: 30, channels: 3 } as const;
  const pixels = Uint8Array.from({ length: raw.width * raw.height * raw.channels }, () => random() * 256);
  const image = sharp(pixels, { raw });
  return name.endsWith(".png")
    ? image.resize(1200, 750, { kernel: "nearest" }).png().toBuffer()
    : image.resize(1920, 1200).jpeg().toBuffer();
}

export function generateCorpus(seed: number, count: number): Corpus {
  const random = randomFrom(seed);
  const between = (low: number, high: number): number => low + Math.floor(random() * (high - low + 1));
  const pick = <Item>(items: readonly Item[]): Item => items[between(0, items.length - 1)] as Item;
  const some = (low: number, high: number, make: () => string): string[] =>
    Array.from({ length: between(low, high) }, make);
  const word = (): string => pick(WORDS);
  const phrase = (low = 2, high = 6): string => some(low, high, word).join(" ");
  const imageNames: string[] = [];

  function inline(): string {
    const roll = random();
    if (roll < 0.1) return `[${phrase()}](https://docs.example/${word()}/${word()}/${between(1, 99_999)})`;
    if (roll < 0.2) return `\`${word()}_${word()}\``;
    return roll < 0.23 ? `*${phrase()}*` : phrase();
  }
  const sentence = (): string =>
    `${[word(), ...some(2, 5, inline)].join(" ").replace(/./, (c) => c.toUpperCase())}.`;

  function block(hasCode: boolean): string {
    const roll = random();
    if (roll < 0.15) return `## ${phrase()}`;
    if (roll < 0.27) return some(2, 6, () => `- ${sentence()}`).join("\n");
    if (roll < 0.29) return `> ${sentence()}`;
    if (roll < 0.295) {
      return ["| Name | Use |", "| --- | --- |", ...some(2, 8, () => `| ${word()} | ${inline()} |`)].join(
        "\n",
      );
    }
    if (roll > 0.42 || !hasCode) return some(1, 5, sentence).join(" ");
    const [language, snippet] = pick(SNIPPETS);
    return `\`\`\`${language}\n${some(1, 2, () => snippet(word(), word(), between(1, 999))).join("\n\n")}\n\`\`\``;
  }

  function post(number: number): Post {
    const hasCode = number % 3 === 0;
    const length = Math.round(8 + 22 * -Math.log(random()));
    const blocks = [sentence(), ...some(length, length, () => block(hasCode))];
    const pictures = number % 8 === 1 ? between(1, 5) : 0;
    for (let picture = 0; picture < pictures; picture++) {
      const name = `figure-${picture}.${random() < 0.9 ? "png" : "jpg"}`;
      imageNames.push(`post-${number}/${name}`);
      blocks.splice(between(1, blocks.length), 0, `![${phrase()}](${name})`);
    }
    return {
      file: pictures > 0 ? `post-${number}/index.md` : `post-${number}.md`,
      meta: {
        title: `${phrase()} ${number}`,
        date: new Date(Date.UTC(2014, 0, 1 + between(0, 4000))).toISOString().slice(0, 10),
        url: `/posts/post-${number}/`,
        tags: [...new Set(some(1, 3, () => pick(WORDS.slice(27, 47))))],
        authors: [],
        aliases: [],
      },
      body: `${blocks.join("\n\n")}\n`,
    };
  }

  return {
    posts: Array.from({ length: count }, (_, number) => post(number)),
    images: async () =>
      new Map(
        await Promise.all(imageNames.map(async (name, n) => [name, await paint(name, seed + n)] as const)),
      ),
  };
}
