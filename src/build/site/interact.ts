import { type Config, handleOf, originOf } from "../../config/schema.ts";
import { ACTOR_PATH } from "../../manifest/ids.ts";
import { type Html, html } from "../../theme.ts";
import type { Say } from "../../words/words.ts";

/** A button that opens to ask for the reader's server. With no script, it still shows what to paste there. */
function interact(action: "follow" | "reply", uri: string, toPaste: string, say: Say): Html {
  return html`<details class="interact"><summary>${say(action)}</summary><div>
<form data-interact="${action}" data-uri="${uri}" data-invalid="${say("notAServer")}" hidden><label>${say("yourServer")} <input name="server" type="text" placeholder="mastodon.social" autocapitalize="none" spellcheck="false" dir="ltr" required></label> <button type="submit">${say("go")}</button></form>
<p>${say("pasteInSearch")} <code dir="ltr">${toPaste}</code> <button type="button" data-copy-text="${toPaste}" data-copied="${say("copied")}" aria-live="polite" hidden>${say("copy")}</button></p>
</div></details>`;
}

export function followButton(config: Config, say: Say): Html {
  return interact("follow", originOf(config) + ACTOR_PATH, `@${handleOf(config)}`, say);
}

/** The id is what to paste, and not the page's URL: GoToSocial cannot find a post from a static page. */
export function replyButton(objectId: string, say: Say): Html {
  return interact("reply", objectId, objectId, say);
}
