import { isEnabled } from "../options/mode.js";
import { type Options, assertOptions } from "../options/options.js";
import { raise } from "./common/rewriter.js";
import { mapConfig } from "./next/config.js";
import { type OlderSettings, withOurRule } from "./next/turbopack.js";
import { addLoaders } from "./webpack/plugin.js";

export type { Options };
export { withValidatedByJest } from "./next/jest.js";

type WebpackConfig = Parameters<typeof addLoaders>[0];

/** The part of Next's config that is used here. */
interface NextConfig {
  turbopack?: { rules?: object };
  experimental?: { turbo?: OlderSettings };
  webpack?:
    ((config: WebpackConfig, context: { dev: boolean; dir: string; isServer: boolean }) => WebpackConfig) | null;
}

/** Wraps a Next.js config, which may also be a function or a promise. It serves both Turbopack and webpack. */
export default function withValidatedBy<Config extends object = object>(
  config?: Config,
  options: Options = {},
): Config {
  assertOptions(options, "validated-by/next");
  return mapConfig<NextConfig>(config, (found) => (isEnabled(options) ? addChecks(found, options) : found)) as Config;
}

function addChecks(config: NextConfig, options: Options): NextConfig {
  // `next build` is production whatever NODE_ENV says, unless the option or VALIDATED_BY asks for checks.
  const inBuilds = isEnabled(options, true);
  const rules = withOurRule(
    config.turbopack?.rules,
    config.experimental?.turbo,
    { ...options, enabled: true },
    inBuilds,
  );
  return {
    ...config,
    turbopack: { ...config.turbopack, rules },
    webpack(given, context) {
      const result = config.webpack ? config.webpack(given, context) : given;
      const rewriter = context.dev || inBuilds ? addLoaders(result, options, context.dir) : undefined;
      if (rewriter && !context.isServer) raise(rewriter.idleIncludes());
      return result;
    },
  };
}
