/** `page` is where people watch a video, and `player` what a frame loads. */
export type HostedVideo = { host: string; page: string; player: string };

const UUID = "[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}";
// PeerTube runs on any host, so only the shape of its paths tells.
const PEERTUBE = new RegExp(
  `^/(?:w|videos/watch|videos/embed)/(${UUID}|(?=.*[A-Z])[1-9A-HJ-NP-Za-km-z]{22})/?$`,
);

/** Reads `90`, `90s` and `1m30s`. */
function secondsOf(time: string | null | undefined): number {
  const [, hours = 0, minutes = 0, seconds = 0] =
    /^(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s?)?$/.exec(time ?? "") ?? [];
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}

export function hostedVideo(address: string): HostedVideo | undefined {
  const url = URL.parse(address.replace(/^\/\//, "https://"));
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  const { pathname, searchParams, origin } = url;
  const host = url.hostname.replace(/^(www|m|player)\./, "");
  const start = secondsOf(
    searchParams.get("t") ?? searchParams.get("start") ?? /^#t=(.*)/.exec(url.hash)?.[1],
  );
  const from = (prefix: string): string => (start ? prefix + start : "");

  if (/^(youtube(-nocookie)?\.com|youtu\.be)$/.test(host)) {
    const path = pathname === "/watch" ? `/embed/${searchParams.get("v")}` : pathname;
    const id = (host === "youtu.be" ? /^\/([\w-]{11})$/ : /^\/(?:embed|shorts|live)\/([\w-]{11})\/?$/).exec(
      path,
    )?.[1];
    if (!id || id === "videoseries" || id === "live_stream") return undefined;
    return {
      host: "YouTube",
      page: `https://www.youtube.com/watch?v=${id}${from("&t=")}`,
      player: `https://www.youtube-nocookie.com/embed/${id}?autoplay=1${from("&start=")}`,
    };
  }
  if (host === "vimeo.com") {
    const [, id, inPath] = /^\/(?:video\/)?(\d+)(?:\/([\da-f]+))?\/?$/.exec(pathname) ?? [];
    if (!id) return undefined;
    // An unlisted video has a key.
    const key = encodeURIComponent(inPath ?? searchParams.get("h") ?? "");
    return {
      host: "Vimeo",
      page: `https://vimeo.com/${id}${key && `/${key}`}${from("#t=")}`,
      player: `https://player.vimeo.com/video/${id}?autoplay=1&dnt=1${key && `&h=${key}`}${from("#t=")}`,
    };
  }
  const id = PEERTUBE.exec(pathname)?.[1];
  if (!id) return undefined;
  return {
    host: url.hostname,
    page: `${origin}/w/${id}${from("?start=")}`,
    player: `${origin}/videos/embed/${id}?autoplay=1&p2p=0${from("&start=")}`,
  };
}
