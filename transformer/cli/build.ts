import { buildWithClassic } from "../compiler/classic/build.js";
import { loadCompiler } from "../compiler/locate.js";
import { buildWithNative } from "../compiler/native/build.js";
import { watchWithNative } from "../compiler/native/watch.js";
import { findConfig } from "../files/tsconfig.js";
import { type Command, PROJECT_FLAG } from "./command.js";
import { usesColour } from "./terminal.js";

export const command: Command = {
  summary: "Compile with the project's own TypeScript, with checks unless the mode is production",
  usage: "validated-by build [-p TSCONFIG] [--watch]",
  options: {
    project: PROJECT_FLAG,
    watch: { type: "boolean", short: "w", description: "Compile again whenever a file changes" },
  },
  async run({ project, watch }) {
    const config = findConfig(project as string | undefined);
    const compiler = await loadCompiler(config);
    if ("classic" in compiler) return buildWithClassic(compiler.classic, config, Boolean(watch), usesColour());
    if (watch) return watchWithNative(compiler.native, config, usesColour());
    return buildWithNative(compiler.native, config, usesColour()).status;
  },
};
