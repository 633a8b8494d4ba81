import { THREAD_SUFFIX } from "../../src/manifest/ids.ts";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";

export const TOKEN = "k3Vq8-tR1zWm5xYb0NcE7uHs";

/** A followed blog with /admin on. `thread` is what readers get under its one post. */
export async function startModeratedBlog(t, federation = {}) {
  process.env.POSTRIDER_ADMIN_TOKEN = TOKEN;
  const followed = await startFollowedBlog(t, { config: { federation } });
  const { id } = await lookUp(followed.blog, "/posts/sentinel/");
  return {
    ...followed,
    postId: id,
    thread: async () => (await followed.blog.request(`${id}${THREAD_SUFFIX}`)).body,
  };
}
