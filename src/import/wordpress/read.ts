import { fileNamer } from "../file-names.ts";
import type { Reader } from "../model.ts";
import { addressesOf } from "./addresses.ts";
import { guessTimeZone } from "./dates.ts";
import { documentOf } from "./document.ts";
import { isLive, plainText, readWxr } from "./export.ts";
import { isDocument, reportLeftOut } from "./left-out.ts";
import { linkerOf } from "./links.ts";
import { openMedia } from "./media.ts";
import { redirectsOf } from "./redirects.ts";
import { field } from "./xml.ts";

export const read: Reader = async (options) => {
  const { source, report } = options;
  const wxr = readWxr(source, report);
  const timeZone = options.timezone ?? guessTimeZone(wxr, report);
  const addresses = addressesOf(wxr, options.url);
  const media = openMedia(wxr, addresses, options);
  const [inPublic, inHidden] = [
    linkerOf(wxr, addresses, media, true),
    linkerOf(wxr, addresses, media, false),
  ];
  const tools = { wxr, addresses, nameFile: fileNamer(timeZone), timeZone, report };

  const converted = wxr.items.filter(isDocument).map((item) => ({
    item,
    document: documentOf(item, { ...tools, link: isLive(item) ? inPublic : inHidden }),
  }));
  const live = converted.flatMap(({ item, document: { front } }) =>
    front.draft || (front.date ?? 0) > Date.now() ? [] : item,
  );
  reportLeftOut(wxr, report);

  const { channel } = wxr;
  return {
    settings: {
      title: plainText(field(channel, "title")),
      description: plainText(field(channel, "description")),
      url: addresses.homes[0].href,
      language: field(channel, "language").replaceAll("_", "-"),
      timezone: timeZone,
      permalink: addresses.permalink,
    },
    documents: converted.map(({ document }) => document),
    files: media.finish(),
    redirects: redirectsOf(live, wxr, addresses),
  };
};
