import tagwire from "tagwire/plugin";

export default {
  plugins: [tagwire.vite({ include: ["game/src", "rot-js"], quiet: true })],
  test: { include: ["*.check.js"], testTimeout: 300_000, hookTimeout: 300_000 },
};
