import * as v from "valibot";
import { createRenderer } from "../../src/build/markdown/render.ts";
import { configSchema } from "../../src/config/schema.ts";

export const configWith = (settings = {}) =>
  v.parse(configSchema, { url: "https://blog.example", ...settings });

/** The post at /posts/a/ of a blog that has nothing else, unless `given` says otherwise. */
export const taskOf = (body, given = {}) => ({
  input: {
    source: "posts/a.md",
    path: "/posts/a/",
    body,
    linesAbove: 0,
    title: "A post",
    lang: "en",
    ...given.input,
  },
  lookups: {
    pathOfSource: () => undefined,
    hasPath: () => false,
    pathOfName: () => undefined,
    pathOfFile: () => undefined,
    data: () => undefined,
    codeVersion: () => "",
    readFile: async () => ({ problem: "does not exist" }),
    image: async () => undefined,
    ...given.lookups,
  },
  colours: given.colours ?? "",
});

export async function rendererWith(settings = {}, root = import.meta.dirname) {
  const renderer = await createRenderer(configWith(settings), root);
  return async (body, given = {}) => {
    const { input, lookups, colours } = taskOf(body, given);
    return renderer(input, lookups, colours);
  };
}

export const render = async (body, settings = {}, given = {}) => (await rendererWith(settings))(body, given);
