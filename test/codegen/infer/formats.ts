import { infer } from "tagwire/codegen";
import { describe, expect, it } from "vitest";
import { classesIn, project } from "../support.js";
import { expectToKeep, modelOfAll } from "./models.js";

it.each(["geojson", "tmj", "tsj", "ldtk", "ldtkl", "excalidraw", "jsonc", "JSON"])(
  "reads a folder's .%s files",
  (ending) => {
    const at = project({ [`maps/a.${ending}`]: '{"a":1}', "maps/a.png": "", "maps/a.json.bak1": "{" });
    expect(infer(at("maps")).code).toContain("a!: number;");
  },
);

describe("GeoJSON", () => {
  const point = { type: "Point", coordinates: [1, 2] };
  const line = { type: "LineString", coordinates: [[1, 2]] };
  const feature = (geometry: object) => ({ type: "Feature", properties: { name: "a" }, geometry });
  const collection = (...features: object[]) => ({ type: "FeatureCollection", features });

  it("has one hierarchy for a collection of geometries and its parts", () => {
    const code = modelOfAll([feature({ type: "GeometryCollection", geometries: [point, line] })]);
    expect(classesIn(code)).toEqual([
      "Root",
      "Properties",
      "Geometry",
      "GeometryCollection < Geometry",
      "PointGeometry < Geometry",
      "LineStringGeometry < Geometry",
    ]);
  });

  it.each([false, true])("takes features and collections as roots (constructors: %s)", (constructors) => {
    const code = modelOfAll([collection(feature(point)), feature(point)], { constructors });
    expect(classesIn(code).slice(0, 3)).toEqual(["Root", "FeatureCollection < Root", "Feature < Root"]);
    expect(code).toMatch(/features!?: Feature\[\];/);
  });

  it("does not call a feature a geometry", () => {
    const code = modelOfAll([collection(feature(point)), feature(line), point, line]);
    expect(classesIn(code)).toEqual(expect.arrayContaining(["Feature < Root", "Point < Root"]));
  });

  it("keeps the properties of the reference system apart from those of features", () => {
    const crs = { type: "name", properties: { name: "urn:a" } };
    const code = modelOfAll([{ ...collection(feature(point)), crs }]);
    expect(classesIn(code).filter((name) => name.endsWith("Properties"))).toHaveLength(2);
  });

  it("takes fractions in a bounding box", () => {
    expectToKeep(modelOfAll([{ ...point, bbox: [0, 0, 1, 2] }]), { ...point, bbox: [0.5, 0, 1, 2] });
  });
});

describe("Tiled", () => {
  const property = (type: string, value: unknown) => ({ name: "a", type, value });

  it("takes fractions in a float property, and none in an int", () => {
    const code = modelOfAll([
      { properties: [property("float", 1), property("int", 1), property("bool", true)] },
    ]);
    expectToKeep(code, { properties: [property("float", 1.5)] });
    expect(code).toContain("IntProperty, { fields: { value: t.int } }");
  });

  it("takes objects that are off the pixel grid", () => {
    const layer = (n: number) => ({
      type: "objectgroup",
      parallaxx: n,
      objects: [{ id: 1, x: n, y: n, width: n, height: n, polygon: [{ x: n, y: n }] }],
    });
    const code = modelOfAll([layer(1)]);
    expectToKeep(code, layer(1.5));
    expect(code).toContain("id: t.int");
  });

  it("sees no kinds where only custom properties differ", () => {
    const wangsets = [
      { name: "a", type: "corner" },
      { name: "b", type: "edge", properties: [property("int", 1)] },
    ];
    expect(classesIn(modelOfAll([{ wangsets }]))).toEqual(["Root", "Wangset", "Property"]);
  });
});

describe("LDtk", () => {
  const fields = (...pairs: [string, unknown][]) => ({
    fieldInstances: pairs.map(([__type, __value]) => ({ __type, __value })),
  });

  it("takes fractions in float fields, and enums that the samples lack", () => {
    const code = modelOfAll([fields(["Float", 1], ["LocalEnum.Item", "Key"])]);
    expectToKeep(code, fields(["Float", 1.5], ["LocalEnum.Biome", "Cave"]));
    expectToKeep(modelOfAll([fields(["Array<Float>", [1]])]), fields(["Array<Float>", [0.5]]));
  });

  it("names an enum's values after it", () => {
    const code = modelOfAll([{ enums: [{ uid: 1, values: [{ id: "Key" }] }] }]);
    expect(classesIn(code)).toEqual(["Root", "Enum", "EnumValue"]);
  });
});

it("names the subclass whose tag is the name of its base, and lets a field hold its siblings", () => {
  const layer = { type: "layer", image: "a.png" };
  const code = modelOfAll([{ layers: [layer, { type: "group", layers: [layer] }] }]);
  expect(classesIn(code)).toEqual(["Root", "Layer", "PlainLayer < Layer", "GroupLayer < Layer"]);
  expectToKeep(code, { layers: [{ type: "group", layers: [{ type: "group", layers: [] }] }] });
});
