import { join } from "node:path";

const corpus = process.env.TAGWIRE_CORPUS;

/** Undefined when there is no corpus. */
export const geoJsonPath = corpus
  ? join(corpus, "geojson", "ne_50m_admin_1_states_provinces.geojson")
  : undefined;
