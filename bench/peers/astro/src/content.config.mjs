import { defineCollection } from "astro:content";
import { glob } from "astro/loaders";

const loader = glob({ pattern: "**/*.md", base: "content/posts", generateId: ({ entry }) => entry });

export const collections = { posts: defineCollection({ loader }) };
