import { pluginFor } from "./plugin/bundlers.js";
import { registerWithNode } from "./plugin/node.js";
import { type PluginOptions, settingsOf } from "./plugin/options.js";

export type { PluginOptions };

// These fit each bundler's own type, whatever its version, and need no bundler to be installed.
type RollupPlugin = { name: string };
type EsbuildPlugin = { name: string; setup(build: unknown): void };
type WebpackPlugin = { apply(compiler: unknown): void };

/**
 * For Vite and vitest.
 *
 * @example
 * export default { plugins: [tagwire.vite({ include: "src/model/**" })] };
 */
export function vite(options?: PluginOptions): RollupPlugin {
  return pluginFor("vite", settingsOf(options)) as RollupPlugin;
}

/** Put it before the plugins that compile TypeScript or newer syntax. */
export function rollup(options?: PluginOptions): RollupPlugin {
  return pluginFor("rollup", settingsOf(options)) as RollupPlugin;
}

export function esbuild(options?: PluginOptions): EsbuildPlugin {
  return pluginFor("esbuild", settingsOf(options)) as EsbuildPlugin;
}

export function webpack(options?: PluginOptions): WebpackPlugin {
  return pluginFor("webpack", settingsOf(options)) as WebpackPlugin;
}

export function rspack(options?: PluginOptions): WebpackPlugin {
  return pluginFor("rspack", settingsOf(options)) as WebpackPlugin;
}

/** For no bundler. Call it in a file that runs first: `node --import ./setup.js game.js`. */
export function node(options?: PluginOptions): void {
  registerWithNode(settingsOf(options), new URL("plugin/node-hooks.js", import.meta.url));
}

export default { vite, rollup, esbuild, webpack, rspack, node };
