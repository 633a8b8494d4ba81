import type { Theme } from "postrider/theme";

export default {
  extends: "plain",
  folder: new URL("./", import.meta.url),
  styles: ["style.css"],
} satisfies Theme;
