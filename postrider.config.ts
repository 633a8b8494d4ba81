import { defineConfig } from "postrider";

export default defineConfig({
  title: "Field notes",
  description: "A sample blog that explains Postrider by being one.",
  // Set this to your own address before anyone follows you.
  url: `http://localhost:${process.env.PORT ?? 3000}`,
  author: { name: "Field notes" },
  federation: {
    username: "blog",
    avatar: "avatar.png",
    fields: { "Made with": "Postrider" },
  },
});
