// A page on 127.0.0.1 that has the built package as globals.
import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const SCRIPT = `
  import * as tagwire from "tagwire";
  import * as slots from "tagwire/store";
  import * as unstorage from "unstorage";
  import idbDriver from "unstorage/drivers/indexedb";
  import { world } from "../../examples/world/schema.js";
  import { generateWorld } from "../../examples/world/terrain.js";
  const game = tagwire.t.object({ turn: tagwire.t.int, notes: tagwire.t.string.optional() });
  const noise = (size) => Array.from({ length: size / 10 }, () => Math.random().toString(36).slice(2, 12)).join("");
  const codeOf = (pending) => pending.then(() => "no error", (error) => error.code);
  Object.assign(window, tagwire, slots, unstorage, { idbDriver, world, generateWorld, game, noise, codeOf });`;

export async function servePage() {
  const resolveDir = fileURLToPath(new URL(".", import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents: SCRIPT, resolveDir },
    bundle: true,
    write: false,
  });
  const server = createServer((request, response) => {
    const isScript = request.url === "/page.js";
    response.setHeader("content-type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`);
    response.end(isScript ? outputFiles[0].text : '<!doctype html><script src="/page.js"></script>');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    stop: () => server.close().closeAllConnections(),
  };
}
