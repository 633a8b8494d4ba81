import { posix } from "node:path";
import { unescape as percentDecoded } from "node:querystring";
import { UserError } from "../../common/errors.ts";
import { suggest } from "../../common/suggest.ts";
import { type Manifest, type ManifestPost, urlOfPath } from "../../manifest/manifest.ts";

const plain = (name: string): string => percentDecoded(name).replace(/^\.?\/|\/$/g, "");

type Named = Pick<ManifestPost, "key" | "source" | "path">;

function fullNames(post: Named, siteUrl: string): string[] {
  return [post.key, post.source, `content/${post.source}`, post.path, urlOfPath(siteUrl, post.path)];
}

function shortNames({ path, source }: Named): string[] {
  return [posix.basename(path), posix.basename(source), posix.basename(source, ".md")];
}

/** The post that the author means by an id, file, URL or slug. */
export function findNamed<Post extends Named>(posts: readonly Post[], name: string, siteUrl: string): Post {
  const named = (namesOf: (post: Post) => string[]): Post[] =>
    posts.filter((post) => namesOf(post).map(plain).includes(plain(name)));
  const exact = named((post) => fullNames(post, siteUrl));
  const [post, ...others] = exact.length > 0 ? exact : named(shortNames);
  if (!post) {
    const meant = suggest(name, posts.flatMap(shortNames));
    throw new UserError(
      `the build has no post "${name}" that federates`,
      meant ? `did you mean "${meant}"?` : "give its file, id, slug or URL; if it is new, build first",
    );
  }
  if (others.length > 0) {
    const files = [post, ...others].slice(0, 5).map(({ source }) => `content/${source}`);
    throw new UserError(`"${name}" fits ${others.length + 1} posts`, `give the file: ${files.join(", ")}`);
  }
  return post;
}

/** The same in a build, if the post can be announced. */
export function findPost({ posts, siteUrl }: Manifest, name: string): ManifestPost {
  const post = findNamed(posts, name, siteUrl);
  if (post.date === null) {
    throw new UserError(`content/${post.source} has no date`, "add one to its front matter, and build");
  }
  return post;
}
