import fc from "fast-check";
import { registry, t } from "tagwire";

export class Vertex {
  label = 0;
  link = null;
  list = [];
  lookup = new Map();
}
export class Loose extends Vertex {}
export class Anchored extends Vertex {
  constructor(anchor, crew) {
    super();
    this.anchor = anchor;
    // A copy, so that an array handed over before it is complete would show.
    this.crew = [...crew];
  }
}

export function vertexSchema(layout = {}) {
  const vertex = t.lazy(() => vertices);
  const vertices = registry(Vertex, {
    ...layout,
    fields: {
      label: t.int,
      link: vertex.nullable(),
      list: t.array(vertex),
      lookup: t.map(vertex, t.set(vertex)),
    },
  })
    .register("loose", Loose)
    .register("anchored", Anchored, {
      args: ["anchor", "crew"],
      fields: { anchor: vertex, crew: t.array(vertex) },
    });
  return vertices;
}

const pick = fc.noBias(fc.nat(1000));
const picks = fc.array(pick, { maxLength: 2 });

/** Graphs in which constructor arguments point to earlier vertices, or with `anyArguments` to any. */
export const anyGraph = (anyArguments = false) =>
  fc
    .array(
      fc.record({
        anchored: fc.boolean(),
        anchor: pick,
        crew: picks,
        link: fc.option(pick),
        list: picks,
        keys: picks,
      }),
      { minLength: 1, maxLength: anyArguments ? 8 : 300, size: "max" },
    )
    .map((plans) => {
      const all = plans.map(({ anchored }, index) =>
        anchored && index > 0 ? new Anchored(null, []) : new Loose(),
      );
      plans.forEach(({ anchor, crew, link, list, keys }, index) => {
        const any = (n) => all[n % all.length];
        const argument = anyArguments ? any : (n) => all[n % index];
        const vertex = Object.assign(all[index], {
          label: index,
          link: link === null ? null : any(link),
          list: list.map(any),
        });
        vertex.lookup = new Map(keys.map((key) => [any(key), new Set([any(key + 1)])]));
        if (vertex instanceof Anchored)
          Object.assign(vertex, { anchor: argument(anchor), crew: crew.map(argument) });
      });
      return all;
    });
