import avsc from "avsc";
import type { SchemaRegistry } from "../log.js";

function parse(schemaJson: string): avsc.Type {
  return avsc.Type.forSchema(JSON.parse(schemaJson) as avsc.Schema);
}

/** Full transitive compatibility: the new schema and every earlier one can read each other's data. */
function checkCompatible(topic: string, type: avsc.Type, history: Iterable<avsc.Type>): void {
  for (const [index, earlier] of [...history].entries()) {
    try {
      type.createResolver(earlier);
      earlier.createResolver(type);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`${topic}: the schema is incompatible with version ${index + 1}: ${reason}`, { cause });
    }
  }
}

export function memoryRegistry(): SchemaRegistry {
  /** A schema's id is its place here, counted from one. */
  const schemas: string[] = [];
  const histories = new Map<string, Map<string, avsc.Type>>();

  function register(topic: string, schemaJson: string): number {
    const text = JSON.stringify(JSON.parse(schemaJson));
    const history = histories.get(topic) ?? new Map<string, avsc.Type>();
    if (!history.has(text)) {
      const type = parse(text);
      checkCompatible(topic, type, history.values());
      histories.set(topic, history.set(text, type));
    }
    if (!schemas.includes(text)) schemas.push(text);
    return schemas.indexOf(text) + 1;
  }

  return {
    register: (topic, schemaJson) => Promise.resolve().then(() => register(topic, schemaJson)),
    lookUp: (id) => Promise.resolve(schemas[id - 1]),
  };
}
