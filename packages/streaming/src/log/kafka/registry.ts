import confluent from "@kafkajs/confluent-schema-registry";
import type { SchemaRegistry } from "../log.js";
import { rootMessage } from "./errors.js";
import { retry } from "./patience.js";

const LEVEL = confluent.COMPATIBILITY.FULL_TRANSITIVE;
const REQUEST_TIMEOUT_MS = 10_000;
const REGISTER_FOR_MS = 30_000;
const LOOK_UP_FOR_MS = 3_000;
const SCHEMA_NOT_FOUND = 40403;
/** The registry has read the request and said no: unauthorized, forbidden or invalid. */
const REFUSALS = [401, 403, 422];

function field(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}

/** The client creates a subject and sets its level in two steps, and cannot finish if it stopped between them. */
function lacksLevel(error: unknown): boolean {
  return rootMessage(error).endsWith(`(${LEVEL} != NONE)`);
}

/**
 * Processes that register a new subject at once can get a server error, or be told that it already exists.
 * The client reports a lost connection as status 400.
 */
function isWorthRepeating(error: unknown): boolean {
  const status = field(error, "status");
  if (status === 409) return rootMessage(error).includes("already exists");
  return typeof status === "number" ? !REFUSALS.includes(status) : lacksLevel(error);
}

/** Its outcome shows in the next attempt to register. */
async function setLevel(address: string, subject: string): Promise<void> {
  await fetch(`${address}/config/${encodeURIComponent(subject)}`, {
    method: "PUT",
    headers: { "content-type": "application/vnd.schemaregistry.v1+json" },
    body: JSON.stringify({ compatibility: LEVEL }),
    signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
  })
    .then((response) => response.text())
    .catch(() => undefined);
}

async function get(url: string, timeoutMs: number): Promise<{ status: number; body: unknown }> {
  const response = await fetch(url, { signal: AbortSignal.timeout(timeoutMs) });
  return { status: response.status, body: await response.json().catch(() => undefined) };
}

/** Throws unless a schema registry answers at this address. */
export async function checkRegistry(address: string, timeoutMs: number): Promise<void> {
  const { status, body } = await get(`${address}/subjects`, timeoutMs);
  if (!Array.isArray(body)) throw new Error(`/subjects gave status ${status} and no list of subjects`);
}

export function kafkaRegistry(address: string, prefix: string, signal: AbortSignal): SchemaRegistry {
  const client = new confluent.SchemaRegistry({
    host: address,
    retry: { retries: 0 },
    middlewares: [
      () => ({ prepareRequest: async (next) => (await next()).enhance({ timeout: REQUEST_TIMEOUT_MS }) }),
    ],
  });
  let lastRegistration: Promise<unknown> = Promise.resolve();

  async function register(topic: string, schema: string): Promise<number> {
    const options = { subject: `${prefix}${topic}-value`, compatibility: LEVEL };
    try {
      const { id } = await retry({ forMs: REGISTER_FOR_MS, when: isWorthRepeating, signal }, () =>
        client
          .register({ type: confluent.SchemaType.AVRO, schema }, options)
          .catch(async (error: unknown) => {
            if (lacksLevel(error)) await setLevel(address, options.subject);
            throw error;
          }),
      );
      return id;
    } catch (cause) {
      const verdict =
        field(cause, "status") === 409 ? "the schema is incompatible" : "the schema was not registered";
      throw new Error(`${options.subject} at ${address}: ${verdict}: ${rootMessage(cause)}`, { cause });
    }
  }

  /** Not through the client, which parses the schema and so cannot tell a foreign one from an outage. */
  async function lookUp(id: number): Promise<string | undefined> {
    const { status, body } = await get(`${address}/schemas/ids/${id}`, REQUEST_TIMEOUT_MS);
    // A bare 404 may come from a proxy, and says nothing about the id.
    if (status === 404 && field(body, "error_code") === SCHEMA_NOT_FOUND) return undefined;
    const schema = field(body, "schema");
    if (status !== 200 || typeof schema !== "string") throw new Error(`status ${status}`);
    return (field(body, "schemaType") ?? "AVRO") === "AVRO" ? schema : undefined;
  }

  return {
    register(topic, schemaJson) {
      // In turn, so that a process at least does not collide with itself.
      const registration = lastRegistration.then(() => register(topic, schemaJson));
      lastRegistration = registration.catch(() => undefined);
      return registration;
    },
    async lookUp(id) {
      // Ids are positive 32-bit integers; a registry answers others with an error that looks like an outage.
      if (!Number.isInteger(id) || id < 0 || id >= 2 ** 31) return undefined;
      try {
        return await retry({ forMs: LOOK_UP_FOR_MS, when: () => true, signal }, () => lookUp(id));
      } catch (cause) {
        throw new Error(`the registry at ${address} could not look up schema ${id}: ${rootMessage(cause)}`, {
          cause,
        });
      }
    },
  };
}
