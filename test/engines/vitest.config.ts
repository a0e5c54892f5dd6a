import { defineConfig } from "vitest/config";

// Run by .ci/engines, which installs the engines and the packed package in TAGWIRE_PROJECT.
export default defineConfig({
  test: {
    include: ["test/engines/*.spec.ts"],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
