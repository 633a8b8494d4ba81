// Rows for tests that write to the store directly.
export const RENDERING = {
  type: "Note",
  url: "https://blog.example/a/",
  language: "en",
  content: "<p>Tea</p>",
  hashtags: [],
};

export const ledgerPost = (objectPath, more = {}) => ({
  ...{ objectPath, firstKey: objectPath, key: objectPath, source: "posts/a.md", path: "/a/", paths: ["/a/"] },
  ...{ title: "Tea", date: 1000, passages: [], hash: "one", file: "a.json", formerHashes: [] },
  ...{ published: 1000, updated: null, announcedAt: null, deletedAt: null, firstSeen: null },
  ...{ passedOver: null, withdrawal: null, successor: null, pictures: null },
  ...more,
});

export const person = (actor, more = {}) => ({
  ...{ actor, handle: `@someone@${new URL(actor).host}`, name: "Someone", url: actor, fetchedAt: 1 },
  ...{ inbox: `${actor}/inbox`, publicKeys: [], avatar: null, emoji: [] },
  ...more,
});

export const storedReply = ({ parent = null, word = "tea", ...more }) => ({
  ...{ inReplyTo: parent ?? more.post, audience: "public", hiddenAt: null, receivedAt: 1 },
  ...{ firstVersion: "1", version: "1", approvedVersion: "1" },
  content: {
    ...{ url: more.id, published: 2000, updated: null, language: null, warning: null, sensitive: false },
    ...{ html: `<p>${word}</p>`, emoji: [], attachments: [] },
  },
  ...more,
});
