# How the evaluation profile's two servers differ. `user` is the ID of the image's own user.
kafka:
  user: 1000
  port: 9092
  data: /var/lib/kafka/data
  env:
    KAFKA_NODE_ID: 1
    KAFKA_PROCESS_ROLES: broker,controller
    KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
    KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://<prefix>-kafka:9092
    KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
    KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
    KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
    KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
    KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    KAFKA_AUTO_CREATE_TOPICS_ENABLE: false
    # Not the volume's root, where Kafka would refuse lost+found.
    KAFKA_LOG_DIRS: /var/lib/kafka/data/logs
    KAFKA_HEAP_OPTS: -Xmx512m

mongodb:
  user: 999
  port: 27017
  data: /data/db
  # The log of slow queries would quote structures.
  args: [--quiet, --slowms=3600000]
  env:
    MONGO_INITDB_ROOT_USERNAME: retort
    MONGO_INITDB_ROOT_PASSWORD:
      valueFrom:
        secretKeyRef: { name: "<secret>", key: MONGODB_PASSWORD }
