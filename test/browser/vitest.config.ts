import { defineConfig } from "vitest/config";

// No aliases: both the page and Node use the built package, as a user's project would.
export default defineConfig({
  test: { include: ["test/browser/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});
