import { defineConfig } from "vitest/config";

// No aliases: both the page and Node use the built package, as a user's project would.
const inBrowser = (name: string, files = "*") => ({
  test: {
    name,
    include: [`test/browser/**/${files}.test.ts`],
    env: { TAGWIRE_BROWSER: name },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

export default defineConfig({
  test: { projects: [inBrowser("chromium"), inBrowser("firefox"), inBrowser("webkit", "tabs")] },
});
