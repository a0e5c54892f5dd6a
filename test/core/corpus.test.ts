import { format, parse, registry, stringify, t } from "tagwire";
import { expect, it } from "vitest";
import { LakeTile, WorldMap } from "../../examples/world/model.js";
import { world } from "../../examples/world/schema.js";
import { corpusFiles, describeCorpus, readCorpus } from "../support/corpus.js";
import { allowFallback } from "../support/engine.js";
import { Feature, GroupLayer, geoJson, tiledMap } from "../support/formats.js";

function expectWrittenBack(schema, bytes) {
  const value = parse(schema, bytes);
  // -0.0 is written as 0.
  expect(JSON.parse(stringify(schema, value))).toEqual(
    JSON.parse(bytes, (_, each) => (each === 0 ? 0 : each)),
  );
  return value;
}

describeCorpus("files that other programs wrote", () => {
  it("a Dart game's world loads into the example's classes", () => {
    const map = expectWrittenBack(world, readCorpus("worlds", "dart-layout.json"));
    expect(map).toBeInstanceOf(WorldMap);
    expect(map.river.tail.value).toStrictEqual(Object.assign(new LakeTile(3, 2), { inDirection: "UP" }));
  });

  it.each(corpusFiles("geojson"))("GeoJSON: %s", (name) => {
    const root = expectWrittenBack(geoJson, readCorpus("geojson", name));
    expect(
      (root.features ?? root.geometries).every((each) => each instanceof Feature || each.coordinates),
    ).toBe(true);
  });

  it.each(corpusFiles("tiled"))("Tiled: %s", (name) => {
    const { layers } = expectWrittenBack(tiledMap, readCorpus("tiled", name));
    expect(layers.map((layer) => layer instanceof GroupLayer)).toEqual(
      layers.map((layer) => layer.type === "group"),
    );
  });

  it("LDtk fields of open-ended types are kept", () => {
    allowFallback();
    class Field {}
    class IntField extends Field {}
    const fields = registry(Field, { tag: "__type", unknownTags: "keep", unknownFields: "keep" }).register(
      "Int",
      IntField,
      { fields: { value: t.int.nullable().key("__value") } },
    );
    const having = (key, item) => t.object({ [key]: t.array(item) }, { unknownFields: "keep" });
    const project = having(
      "levels",
      having("layerInstances", having("entityInstances", having("fieldInstances", fields))),
    );
    const { levels } = expectWrittenBack(project, readCorpus("ldtk", corpusFiles("ldtk")[0]));
    expect(levels[0].layerInstances[0].entityInstances[0].fieldInstances[0]).toBeInstanceOf(IntField);
  });

  it.each(corpusFiles("json-valid"))("JSONTestSuite: %s", (name) => {
    const bytes = readCorpus("json-valid", name);
    const expected = JSON.parse(bytes);
    expect(parse(t.json, bytes)).toEqual(expected);
    expect(parse(t.json, `${bytes}// the tolerant parser`, { compile: false })).toEqual(expected);
    expect(JSON.parse(format(bytes, { indent: 2, sortKeys: true }))).toEqual(expected);
  });
});
