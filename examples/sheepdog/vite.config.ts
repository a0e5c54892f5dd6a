import tagwire from "tagwire/plugin";

export default {
  // The model holds the engine's vectors and its random generator, so the engine is included too.
  plugins: [tagwire.vite({ include: ["src/model", "excalibur"], prefix: { excalibur: "ex." } })],
};
