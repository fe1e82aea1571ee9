"""Reads the analysts' topic into a table of the shared compounds, and prints it as CSV."""

import csv
import os
import sys

from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, KafkaException, TopicPartition
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer
from confluent_kafka.serialization import MessageField, SerializationContext

TOPIC = "retort.public.compounds"
hub = os.environ.get("RETORT_URL", "http://127.0.0.1:8888")
brokers = os.environ.get("RETORT_KAFKA_BROKERS", "127.0.0.1:9092")

decode = AvroDeserializer(SchemaRegistryClient({"url": f"{hub}/schema-registry"}))
consumer = Consumer({"bootstrap.servers": brokers, "group.id": "analyst", "enable.partition.eof": True})
unread = set(consumer.list_topics(TOPIC).topics[TOPIC].partitions)
consumer.assign([TopicPartition(TOPIC, partition, OFFSET_BEGINNING) for partition in unread])

latest = {}
while unread:
    message = consumer.poll()
    if not message.error():
        record = decode(message.value(), SerializationContext(TOPIC, MessageField.VALUE))
        if record["sequence"] > latest.get(record["content_id"], {"sequence": 0})["sequence"]:
            latest[record["content_id"]] = record
    elif message.error().code() == KafkaError._PARTITION_EOF:
        unread.discard(message.partition())
    else:
        raise KafkaException(message.error())
consumer.close()

table = csv.DictWriter(sys.stdout, ["id", "project_key", "status", "smiles", "clogp", "IC50"], extrasaction="ignore")
table.writeheader()
for record in sorted(latest.values(), key=lambda record: record["id"]):
    if record["event_type"] != "CompoundRemoved":
        table.writerow({**record["data"], **record})
