// Writes snapshots and reads their dispatches with Confluent's own client, then prints as JSON
// what it read and what the registry told it.
//
//   node round-trip.js HOST:PORT REGISTRY_URL < snapshots.jsonl

import { readFileSync } from "node:fs";
import confluent from "@confluentinc/schemaregistry";
import kafkajs from "kafkajs";

const { AvroDeserializer, AvroSerializer, HeaderSchemaIdSerializer, SchemaRegistryClient, SerdeType } = confluent;
const [bootstrap, registryUrl] = process.argv.slice(2);
const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });
const kafka = new kafkajs.Kafka({ brokers: [bootstrap], logLevel: kafkajs.logLevel.NOTHING });
const TOPIC = "load-snapshots";

/** Our schema as a later producer might have it: one field more, and its version the latest. */
async function registerNewerSchema() {
  const file = new URL("../schemas/src/main/avro/LoadSnapshot.avsc", import.meta.url);
  const schema = JSON.parse(readFileSync(file, "utf8"));
  schema.fields.splice(1, 0, { name: "sender", type: "string", default: "" });
  await registry.register(`${TOPIC}-value`, { schema: JSON.stringify(schema) }, false);
  return schema;
}

/** Every other snapshot names its schema by a GUID in a header, and the rest by an id before the body. */
async function write(snapshots, schema) {
  const serializers = [{}, { schemaIdSerializer: HeaderSchemaIdSerializer }].map(
    (naming) => new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true, ...naming }),
  );
  const defaults = Object.fromEntries(schema.fields.filter((it) => "default" in it).map((it) => [it.name, it.default]));
  const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
  await producer.connect();
  for (const [index, snapshot] of snapshots.entries()) {
    const record = { ...defaults, ...snapshot, sender: "npm", time: Date.parse(snapshot.time) };
    const headers = {};
    const value = await serializers[index % 2].serialize(TOPIC, record, headers);
    if ((index % 2 === 1) !== "__value_schema_id" in headers) throw new Error("The schema is named in the other way.");
    await producer.send({ topic: TOPIC, messages: [{ key: snapshot.gridId, value, headers }] });
  }
  await producer.disconnect();
}

async function read(topic, count) {
  const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
  const consumer = kafka.consumer({ groupId: `interop-${topic}`, readUncommitted: false, maxWaitTimeInMs: 200 });
  const records = [];
  await consumer.connect();
  await consumer.subscribe({ topic, fromBeginning: true });
  await new Promise((done, fail) => {
    consumer.on(consumer.events.CRASH, (event) => fail(event.payload.error));
    const eachMessage = async ({ message }) => {
      if (records.push(await deserializer.deserialize(topic, message.value)) === count) done();
    };
    consumer.run({ eachMessage }).catch(fail);
  });
  await consumer.disconnect();
  return records;
}

async function questionRegistry() {
  const errorCode = (call) => call.then(() => "accepted", (error) => error.errorCode);
  const text = { schema: '"string"' };
  return {
    versions: await registry.getAllVersions(`${TOPIC}-value`),
    level: await registry.getDefaultCompatibility(),
    textIsCompatible: await registry.testSubjectCompatibility("dispatch-value", text),
    incompatible: await errorCode(registry.register("dispatch-value", text, false)),
    unknownId: await errorCode(registry.getBySubjectAndId("dispatch-value", 9999)),
    unknownSubject: await errorCode(registry.getLatestSchemaMetadata("nothing")),
  };
}

const snapshots = readFileSync(0, "utf8").trim().split("\n").map((line) => JSON.parse(line));
await write(snapshots, await registerNewerSchema());
const dispatches = await read("dispatch", snapshots.length);
const audits = await read("feasibility-audit", snapshots.length);
console.log(JSON.stringify({ dispatches, audits, registry: await questionRegistry() }));
