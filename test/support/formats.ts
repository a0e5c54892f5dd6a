import { registry, t } from "tagwire";

class GeoJson {}
class Geometry extends GeoJson {}
export class Feature extends GeoJson {}

export const geoJson = registry(GeoJson, {
  unknownFields: "keep",
  fields: { bbox: t.array(t.number).optional() },
});
const geometry = geoJson.of(Geometry);

const DEPTHS = { Point: 1, MultiPoint: 2, LineString: 2, MultiLineString: 3, Polygon: 3, MultiPolygon: 4 };
const nested = (depth) => (depth === 0 ? t.number : t.array(nested(depth - 1)));
for (const [tag, depth] of Object.entries(DEPTHS)) {
  geoJson.register(tag, class extends Geometry {}, { fields: { coordinates: nested(depth) } });
}
geoJson
  .register("GeometryCollection", class extends Geometry {}, { fields: { geometries: t.array(geometry) } })
  .register("Feature", Feature, {
    fields: { properties: t.record(t.json).nullable(), geometry: geometry.nullable() },
  })
  .register("FeatureCollection", class extends GeoJson {}, {
    fields: { features: t.array(geoJson.of(Feature)) },
  });

class Layer {
  type = "";
}
export class GroupLayer extends Layer {}

const keep = { unknownFields: "keep" };
const position = { x: t.number, y: t.number };
const tileIds = t.union([t.array(t.int), t.string]);
const mapObject = t.class(class MapObject {}, {
  ...keep,
  fields: { id: t.int, ...position, type: t.string.optional(), gid: t.int.optional() },
});

const layers = registry(Layer, {
  ...keep,
  fields: { id: t.int, name: t.string, opacity: t.number, visible: t.boolean, ...position },
});
layers
  .register("tilelayer", class extends Layer {}, {
    fields: {
      data: tileIds.optional(),
      chunks: t.array(t.object({ data: tileIds, ...position, width: t.int, height: t.int })).optional(),
    },
  })
  .register("objectgroup", class extends Layer {}, { fields: { objects: t.array(mapObject) } })
  .register("imagelayer", class extends Layer {}, { fields: { image: t.string } })
  .register("group", GroupLayer, { fields: { layers: t.array(layers) } });

export const tiledMap = t.class(class TiledMap {}, {
  ...keep,
  fields: { width: t.int, height: t.int, layers: t.array(layers) },
});
