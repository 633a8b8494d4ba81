import { defineConfig } from "postrider";

export default defineConfig({
  title: "Field notes",
  description: "A sample blog that explains Postrider by being one.",
  // Set this to your own address before anyone follows you.
  url: `http://localhost:${process.env.PORT ?? 3000}`,
  author: { name: "Field notes", bio: "Whoever writes this blog. Put your own name in postrider.config.ts." },
  license: "CC0-1.0",
  federation: {
    username: "blog",
    avatar: "avatar.png",
    fields: { "Made with": "Postrider" },
  },
});
