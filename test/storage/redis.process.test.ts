import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { createStore } from "tagwire/store";
import { createStorage } from "unstorage";
import redisDriver from "unstorage/drivers/redis";
import { beforeEach, expect, it, onTestFinished } from "vitest";
import { exercise } from "./backends.js";
import { game, refusal, scratch } from "./support.js";

beforeEach(({ skip }) => {
  if (!spawnSync("redis-server", ["--version"]).error) return;
  if (process.env.CI) throw new Error("redis-server is not on PATH");
  skip("redis-server is not on PATH");
});

/** Starts a server for this test, and gives a function that makes a new connection to it. */
async function startRedis() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const server = spawn("redis-server", ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""], {
    cwd: scratch().folder,
  });
  const exited = once(server, "exit");
  onTestFinished(async () => {
    server.kill();
    await exited;
  });
  await new Promise((resolve, reject) => {
    let log = "";
    server.stdout.on("data", (chunk) => {
      log += chunk;
      if (log.includes("Ready to accept connections")) resolve(undefined);
    });
    exited.then(() => reject(new Error(log)));
  });
  return () => {
    const driver = redisDriver({ host: "127.0.0.1", port, base: "game" });
    onTestFinished(() => driver.dispose());
    return { storage: createStorage({ driver }), client: driver.getInstance() };
  };
}

it("keeps slots in Redis", async () => exercise((await startRedis())().storage));

it("keeps the earlier save and label when Redis is out of memory", async () => {
  const { storage, client } = (await startRedis())();
  const store = createStore(game, storage, { backups: 1 });
  await store.set("a", { turn: 1 }, { label: "1" });
  await client.config("SET", "maxmemory", "1");
  expect((await refusal(store.set("a", { turn: 2 }, { label: "2" }))).code).toBe("storage_full");
  expect([await store.get("a"), await store.list()]).toMatchObject([{ turn: 1 }, [{ label: "1" }]]);
});

it("lets two connections save to one slot at once", async () => {
  const connect = await startRedis();
  const stores = [connect(), connect()].map(({ storage }) => createStore(game, storage));
  await Promise.all(
    stores.flatMap((store, player) => [1, 2, 3].map((turn) => store.set("a", { turn, notes: `${player}` }))),
  );
  expect((await stores[0].get("a")).turn).toBe(3);
});
