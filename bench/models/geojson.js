import { decode } from "../contenders/text.js";
import { family, single } from "./classes.js";
import { array, float, nullable, oneOf, properties } from "./types.js";

const position = array(float);

const COORDINATES = {
  Point: position,
  MultiPoint: array(position),
  LineString: array(position),
  MultiLineString: array(array(position)),
  Polygon: array(array(position)),
  MultiPolygon: array(array(array(position))),
};

const geometry = family(
  "Geometry",
  [],
  {},
  Object.entries(COORDINATES).map(([name, coordinates]) => ({ name, tag: name, fields: { coordinates } })),
);

const feature = single("Feature", [], { type: oneOf("Feature"), properties, geometry: nullable(geometry) });

export const root = single("FeatureCollection", [], {
  type: oneOf("FeatureCollection"),
  features: array(feature),
});

const sample = await host.load("sample.geojson");

export function createValue() {
  return root.Class.fromJson(JSON.parse(decode(sample)));
}
