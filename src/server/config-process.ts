// Reads the config once, for a server that is running.
import { messageOf } from "../common/errors.ts";
import { loadConfig, recordImports } from "../config/load.ts";
import type { ConfigMessage } from "./follow-config.ts";

const imports = recordImports();
const message: ConfigMessage = await loadConfig(process.argv[2] ?? ".").then(
  ({ markdown: _, code: __, theme: ___, ...config }) => ({ imports, config }),
  (error) => ({ imports, problem: messageOf(error) }),
);
// The config may have left a timer or a socket open.
process.send?.(message, () => process.exit());
