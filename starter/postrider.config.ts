import { defineConfig } from "postrider";

export default defineConfig({
  title: "My blog",
  description: "Things I have learned.",
  // Set this to your own address before anyone follows you: it is part of the account's name.
  url: "http://localhost:3000",
  language: "en",
  timezone: "UTC",
  federation: {
    // Mastodon users follow @blog@ and the host of `url`.
    username: "blog",
  },
});
