import type { BuildOptions } from "esbuild";
import tagwire from "tagwire/plugin";
import type { UserConfig } from "vite";
import type { Configuration } from "webpack";

export const vite: UserConfig = { plugins: [tagwire.vite({ include: "src/model/**" })] };
export const esbuild: BuildOptions = { plugins: [tagwire.esbuild()] };
export const webpack: Configuration = { plugins: [tagwire.webpack({ exclude: ["src/ui"] })] };

// @ts-expect-error: there is no such option
tagwire.vite({ inclde: "src" });
