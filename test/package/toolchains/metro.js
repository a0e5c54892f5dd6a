// A release build as React Native makes it: its Metro settings and its Babel preset, with nothing added.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { getDefaultConfig, mergeConfig } from "@react-native/metro-config";
import Metro from "metro";

export async function buildWithMetro(root, entry, out) {
  const config = mergeConfig(getDefaultConfig(root), {
    // The stock list starts React Native itself, which needs a phone.
    serializer: { getModulesRunBeforeMainModule: () => [] },
    resolver: { useWatchman: false },
    watchFolders: [root],
    cacheStores: [],
    fileMapCacheDirectory: join(root, "node_modules"),
    maxWorkers: 1,
    reporter: { update() {} },
  });
  await Metro.runBuild(config, {
    entry: join(root, entry),
    platform: "android",
    dev: false,
    minify: true,
    out,
  });
  return readFileSync(out, "utf8");
}
