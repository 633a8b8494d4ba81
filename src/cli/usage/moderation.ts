import { Argument, type Command, Option } from "commander";
import { report } from "./program.ts";

/** It takes the options of the command above it, so read them with `optsWithGlobals`. */
function under(parent: Command, usage: string, description: string): Command {
  return parent.command(usage).description(description).configureHelp({ showGlobalOptions: true });
}

const status = report(
  "status [post]",
  "show how far each post has been delivered, or one post to each server",
);
status.action(async (post, options) => {
  const { run, servers } = await import("../status.ts");
  await (post === undefined ? run(options) : servers(post, options));
});

under(status, "retry [post]", "try again now what waits or has failed")
  .option("--server <host>", "only for this server")
  .action(async (post, _, self) => (await import("../status.ts")).retry(post, self.optsWithGlobals()));

const followers = report("followers", "list the followers").action(async (options) =>
  (await import("../followers.ts")).run(options),
);

under(followers, "history", "count them over time").action(async (_, self) =>
  (await import("../followers.ts")).history(self.optsWithGlobals()),
);

under(followers, "remove <account...>", "remove followers without blocking them").action(
  async (accounts, _, self) => (await import("../followers.ts")).remove(accounts, self.optsWithGlobals()),
);

const replies = report("replies", "list replies, mentions and private messages")
  .addOption(
    new Option("--state <state>", "only these").choices([
      "public",
      "waiting",
      "hidden",
      "private",
      "mention",
    ]),
  )
  .action(async (options) => (await import("../replies.ts")).run(options));

for (const list of ["reports", "quotes", "reactions", "collections"] as const) {
  under(replies, list, `list the ${list}`).action(async (_, self) =>
    (await import("../replies.ts"))[list](self.optsWithGlobals()),
  );
}

for (const [decision, description] of [
  ["approve", "let readers see replies"],

  ["dismiss", "put reports away"],
  ["revoke", "withdraw the consent to quotes or collections, for good"],
] as const) {
  under(replies, `${decision} <id...>`, description).action(async (ids, _, self) =>
    (await import("../replies.ts")).decide(decision, ids, self.optsWithGlobals()),
  );
}

for (const [decision, description] of [
  ["hide", "keep replies from readers"],
  ["show", "stop hiding replies"],
] as const) {
  under(replies, `${decision} [id...]`, description)
    .option("--post <post>", "all under this post")
    .option("--server <domain>", "all from this server")
    .option("--since <time>", "all received from then on, such as 3h or 2024-09-04")
    .option("--until <time>", "all received up to then")
    .action(async (ids, _, self) =>
      (await import("../replies.ts")).hideOrShow(decision, ids, self.optsWithGlobals()),
    );
}
for (const [verb, description] of [
  ["answer", "answer a reply or message, to the audience that it had"],
  ["edit", "change an answer of yours"],
] as const) {
  under(replies, `${verb} <id> <text>`, description).action(async (id, text, _, self) =>
    (await import("../answers.ts"))[verb](id, text, self.optsWithGlobals()),
  );
}
under(replies, "answers", "list your answers").action(async (_, self) =>
  (await import("../answers.ts")).list(self.optsWithGlobals()),
);
under(replies, "delete <id>", "delete an answer of yours").action(async (id, _, self) =>
  (await import("../answers.ts")).remove(id, self.optsWithGlobals()),
);
for (const [verb, description] of [
  ["like", "like a reply"],
  ["unlike", "take that back"],
] as const) {
  under(replies, `${verb} <id>`, description).action(async (id, _, self) =>
    (await import("../answers.ts")).like(id, verb === "like", self.optsWithGlobals()),
  );
}
under(replies, "checked", "say that you have gone through the replies after a restore").action(
  async (_, self) => (await import("../replies.ts")).checked(self.optsWithGlobals()),
);

const block = report("block [name...]", "block accounts or domains, or list the blocks")
  .option("--confirm", "go on even if that removes many followers")
  .action(async (names, options) => (await import("../block.ts")).run(names, options));

under(block, "remove <name...>", "unblock").action(async (names, _, self) =>
  (await import("../block.ts")).remove(names, self.optsWithGlobals()),
);

under(block, "import <file>", "add the blocks of a CSV list from Mastodon").action(async (file, _, self) =>
  (await import("../block.ts")).importList(file, self.optsWithGlobals()),
);

under(block, "export", "print a CSV list that Mastodon can import")
  .addArgument(new Argument("<kind>").choices(["accounts", "domains"]))
  .action(async (kind, _, self) => (await import("../block.ts")).exportList(kind, self.optsWithGlobals()));
