// unstorage's own drivers and their client libraries, against servers that this file runs on loopback.
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { t } from "tagwire";
import { createStore, memoryBackend } from "tagwire/store";
import { createStorage, prefixStorage } from "unstorage";
import fsDriver from "unstorage/drivers/fs";
import httpDriver from "unstorage/drivers/http";
import nullDriver from "unstorage/drivers/null";
import s3Driver from "unstorage/drivers/s3";
import upstashDriver from "unstorage/drivers/upstash";
import { createStorageServer } from "unstorage/server";
import { describe, expect, it, onTestFinished } from "vitest";
import { exercise } from "./backends.js";
import { contents, game, refusal, scratch, systemError } from "./support.js";

async function serve(handle): Promise<string> {
  const server = createServer(handle).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

it("works through http, where a missing key is a 404", async () => {
  const base = await serve(createStorageServer(createStorage()).handle);
  await exercise(createStorage({ driver: httpDriver({ base }) }));
});

describe("upstash", () => {
  async function upstash() {
    const items = new Map();
    let isBase64 = false;
    const encoded = (value) => (isBase64 ? Buffer.from(value).toString("base64") : value);
    const commands = {
      get: (key) => (items.has(key) ? encoded(items.get(key)) : null),
      set: (key, value) => items.set(key, value) && "OK",
      exists: (key) => Number(items.has(key)),
      unlink: (key) => Number(items.delete(key)),
      scan: () => ["0", [...items.keys()].map(encoded)],
    };
    const answer = ([name, ...given]) => ({ result: commands[name](...given) });
    const url = await serve(async (request, response) => {
      const body = JSON.parse(await text(request));
      isBase64 = request.headers["upstash-encoding"] === "base64";
      response.end(JSON.stringify(request.url === "/pipeline" ? body.map(answer) : answer(body)));
    });
    return { items, storage: createStorage({ driver: upstashDriver({ url, token: "test" }) }) };
  }

  it("works", async () => exercise((await upstash()).storage));

  it.each([null, "12", "text", 0, false])("gives %j back as it was saved", async (value) => {
    const { storage } = await upstash();
    await createStore(t.json, storage).set("a", value);
    expect(await createStore(t.json, storage).get("a")).toEqual(value);
  });

  it("keeps every digit of a long integer", async () => {
    const store = createStore(t.object({ id: t.int64 }), (await upstash()).storage);
    await store.set("a", { id: 2n ** 63n - 1n });
    expect(await store.get("a")).toEqual({ id: 2n ** 63n - 1n });
  });

  it("works beside a mounted file driver", async () => {
    await exercise((await upstash()).storage.mount("assets", fsDriver({ base: scratch().folder })));
  });

  it("opens a slot that holds plain JSON", async () => {
    const { items, storage } = await upstash();
    items.set("a.json", '{"turn":1}').set("a.meta", '{"label":"old"}');
    const store = createStore(game, storage);
    expect([await store.get("a"), await store.list()]).toEqual([{ turn: 1 }, [{ name: "a", label: "old" }]]);
  });
});

describe("s3", () => {
  async function s3(bucket = "saves") {
    const items = new Map();
    const endpoint = await serve(async (request, response) => {
      const [, name, key] = request.url.split("/");
      const reply = (status, body?) => response.writeHead(status).end(body);
      const page = [...items.keys()].slice(0, 1000).map((key) => `<Contents><Key>${key}</Key></Contents>`);
      if (name !== "saves") reply(404);
      else if (!key)
        reply(
          200,
          `<?xml version="1.0"?><ListBucketResult><Name>saves</Name>${page.join("")}</ListBucketResult>`,
        );
      else if (request.method === "PUT") reply(items.set(key, await text(request)) && 200);
      else if (request.method === "DELETE") reply(204, void items.delete(key));
      else reply(items.has(key) ? 200 : 404, items.get(key));
    });
    const driver = s3Driver({ endpoint, bucket, region: "test", accessKeyId: "a", secretAccessKey: "b" });
    return { items, storage: createStorage({ driver }) };
  }

  it("works", async () => exercise((await s3()).storage));

  it("reports a save to a bucket that does not exist", async () => {
    const error = await refusal(createStore(game, (await s3("typo")).storage).set("a", { turn: 1 }));
    expect([error.code, error.reason]).toEqual([
      "storage_failed",
      expect.stringMatching(/^not saved: .*does not give it back/),
    ]);
  });

  it("gives no partial list, and finds backups past the first page", async () => {
    const { items, storage } = await s3();
    for (let number = 0; number < 1000; number++) items.set(`other-${number}`, "");
    const store = createStore(game, storage, { backups: 1 });
    for (const turn of [1, 2]) await store.set("a", { turn });
    items.set("a.json", "{");
    expect(await store.get("a", { recover() {} })).toEqual({ turn: 1 });
    expect((await refusal(store.list())).reason).toContain("only the first 1000 keys");
    const beside = prefixStorage(createStorage().mount("assets", storage.getMount().driver), "saves");
    expect(await createStore(game, beside).list()).toEqual([]);
  });
});

describe("fs", () => {
  it("works", () => exercise(createStorage({ driver: fsDriver({ base: scratch().folder }) })));

  it.each(["stays full", "crashes"])(
    "keeps a whole save and its label when the disk %s during any write",
    async (kind) => {
      for (let step = 0, hasFailed = true; hasFailed; step++) {
        const { folder } = scratch();
        const driver = fsDriver({ base: folder });
        const sound = createStore(game, prefixStorage(createStorage({ driver }), "p"));
        await sound.set("a", { turn: 1 }, { label: "1" });
        let writes = step;
        const failing = {
          ...driver,
          async setItemRaw(key, value) {
            if (writes-- > 0) return driver.setItemRaw(key, value);
            if (kind === "stays full" || writes === -1) await driver.setItemRaw(key, value.slice(0, 5));
            throw systemError("ENOSPC");
          },
          removeItem: (key) =>
            kind === "crashes" && writes < 0 ? Promise.reject("crash") : driver.removeItem(key),
        };
        const store = createStore(game, prefixStorage(createStorage({ driver: failing }), "p"));
        const turn = await store.set("a", { turn: 2 }, { label: "2" }).then(
          () => 2,
          () => 1,
        );
        hasFailed = writes < 0;
        expect(await sound.get("a")).toEqual({ turn });
        expect(await sound.list()).toMatchObject([{ name: "a", label: `${turn}` }]);
        await sound.set("a", { turn: 3 });
        expect(Object.keys(contents(`${folder}/p`))).toEqual(["a.json", "a.meta"]);
      }
    },
  );
});

describe.concurrent("a save that is not stored is an error", () => {
  it("on a driver that ignores writes", async () => {
    const store = createStore(game, createStorage({ driver: nullDriver() }));
    expect((await refusal(store.set("a", { turn: 1 }))).code).toBe("storage_failed");
  });

  it.each([false, true])("on a back end that cuts long text short, and throws: %s", async (throws) => {
    const memory = memoryBackend();
    function setItemRaw(key, value) {
      memory.setItemRaw(key, value.slice(0, 300));
      if (throws && value.length > 300) throw new Error("too long");
    }
    const store = createStore(game, { ...memory, setItemRaw });
    await store.set("a", { turn: 1 }, { label: "1" });
    await refusal(store.set("a", { turn: 2, notes: "x".repeat(300) }, { label: "2" }));
    expect([await store.get("a"), await store.list()]).toMatchObject([{ turn: 1 }, [{ label: "1" }]]);
  });
});

it("takes a back end's word with readBack: false", async () => {
  const memory = memoryBackend();
  const lagging = { ...memory, getItemRaw: () => null };
  await createStore(game, lagging, { readBack: false }).set("a", { turn: 1 });
  expect(memory.getItemRaw("a.json", {})).toBe('{"turn":1}');
});
