import { expect, it } from "vitest";
import { corpusFiles, describeCorpus, readCorpus } from "../../support/corpus.js";
import { classesIn } from "../support.js";
import { inferFaithfully, modules } from "./models.js";

const modelOf = (folder: string, ...names: string[]) =>
  inferFaithfully(names.map((name) => readCorpus(folder, name).toString()));
const basesIn = (code: string) => [...new Set(classesIn(code).flatMap((name) => name.split(" < ").slice(1)))];

describeCorpus("infer on other programs' files", () => {
  it.each(["tiled", "geojson", "ldtk", "worlds"])(
    "models each file in %s, and all of them together",
    (folder) => {
      const names = corpusFiles(folder);
      expect(names.length).toBeGreaterThan(0);
      for (const some of [...names.map((name) => [name]), names]) modules.add(modelOf(folder, ...some));
    },
  );

  it("models each valid JSON document", () => {
    for (const name of corpusFiles("json-valid")) expect(modelOf("json-valid", name)).toContain("rootSchema");
  });

  it("finds Tiled's layers and properties, but no tag in its objects", () => {
    const code = modelOf("tiled", ...corpusFiles("tiled"));
    expect(basesIn(code)).toEqual(["Layer", "Property"]);
    expect(code).toMatch(/class GroupLayer extends Layer \{[^}]*layers!: Layer\[\];/);
    expect(code).toContain("data?: string | number[];");
  });

  it("finds GeoJSON's geometries, but no tag in its properties", () => {
    expect(basesIn(modelOf("geojson", "ne_50m_admin_1_states_provinces.geojson"))).toEqual(["Geometry"]);
  });

  it("finds LDtk's __type", () => {
    const code = modelOf("ldtk", ...corpusFiles("ldtk"));
    expect(basesIn(code)).toEqual(expect.arrayContaining(["LayerInstance", "FieldInstance"]));
    expect(code).toMatch(/registry\(FieldInstance, \{\s+tag: "__type",\s+unknownTags: "keep"/);
  });

  it("finds one hierarchy for a world's grid and river", () => {
    expect(modelOf("worlds", "dart-layout.json")).toMatch(/tiles!: Tile\[\]\[\];\s+river!: Tile\[\];/);
  });
});
