import { Argument } from "commander";
import { READERS } from "../../import/kinds.ts";
import { report } from "./program.ts";

report("import", "bring an old blog into this one")
  .addArgument(new Argument("<kind>", "what made the old blog").choices(Object.keys(READERS)))
  .argument("<source>", "its export, feed or folder")
  .option("--dry-run", "report, and write nothing")
  .option("--url <address>", "the old blog's address, if the source does not say")
  .option("--timezone <zone>", "its time zone, if the source does not say")
  .option("--uploads <dir>", "a copy of WordPress's wp-content/uploads, or of Ghost's content")
  .option("--download", "fetch the media that are not at hand from the old blog")
  .option("--old-site <path>", "check the URLs in the old site's built folder or sitemap")
  .action(async (kind, source, options) => (await import("../import.ts")).run(kind, source, options));
