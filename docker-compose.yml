# A whole hub on one machine. docs/deployment.md says how to write the .env file that it needs.
x-settings: &settings
  RETORT_SERVICE_SECRET: ${RETORT_SERVICE_SECRET:?set it in .env to at least 32 random characters}
  RETORT_MONGODB_URL: mongodb://retort:${MONGODB_PASSWORD:?set it in .env to random letters and digits}@mongodb:27017/?authSource=admin
  RETORT_KAFKA_BROKERS: kafka:9092
  RETORT_METRICS_PORT: "9464"
  OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}

# The health check is the image's own.
x-service: &service
  build:
    context: .
    dockerfile: deploy/Dockerfile
  environment: *settings
  depends_on:
    kafka: { condition: service_healthy }
    mongodb: { condition: service_healthy }
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 30s

services:
  gateway:
    <<: *service
    command: [start, --service, gateway]
    ports: ["${RETORT_LISTEN:-127.0.0.1:8888}:8888"]
    environment:
      <<: *settings
      RETORT_ADMIN_PASSWORD: ${RETORT_ADMIN_PASSWORD:?set it in .env to at least 8 characters}
      RETORT_ADMIN_API_KEY: ${RETORT_ADMIN_API_KEY:-}
      RETORT_AUTH_DOMAINS: ${RETORT_AUTH_DOMAINS:-}
      RETORT_PUBLIC_URL: ${RETORT_PUBLIC_URL:-}
      RETORT_PROXY_HOPS: ${RETORT_PROXY_HOPS:-}
      RETORT_CATALOG_URL: http://catalog:8888
      RETORT_COMPOUND_URL: http://compound:8888
      RETORT_TAGGING_URL: http://tagging:8888
      RETORT_ATTACHMENT_URL: http://attachment:8888
      RETORT_IMPORT_URL: http://import:8888

  catalog:
    <<: *service
    command: [start, --service, catalog]

  compound:
    <<: *service
    command: [start, --service, compound]

  tagging:
    <<: *service
    command: [start, --service, tagging]

  attachment:
    <<: *service
    command: [start, --service, attachment]

  import:
    <<: *service
    command: [start, --service, import]

  kafka:
    image: apache/kafka:4.2.1
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, bash, -c, "</dev/tcp/127.0.0.1/9092"]
      interval: 5s
      start_period: 2m
    restart: unless-stopped

  mongodb:
    image: mongo:8.0
    # The log of slow queries would quote structures.
    command: [--quiet, --slowms=3600000]
    environment:
      MONGO_INITDB_ROOT_USERNAME: retort
      MONGO_INITDB_ROOT_PASSWORD: ${MONGODB_PASSWORD:?set it in .env to random letters and digits}
    volumes: ["mongodb:/data/db"]
    healthcheck:
      # By name: while the image creates the first user, a temporary server answers on loopback.
      test: [CMD, mongosh, --quiet, --host, mongodb, --eval, "db.adminCommand('ping')"]
      interval: 15s
      start_period: 2m
    restart: unless-stopped

  collector:
    profiles: [observability]
    image: otel/opentelemetry-collector:0.130.0
    volumes: ["./deploy/compose/collector.yaml:/etc/otelcol/config.yaml:ro"]
    restart: unless-stopped

  jaeger:
    profiles: [observability]
    image: jaegertracing/jaeger:2.19.0
    ports: ["127.0.0.1:16686:16686"]
    restart: unless-stopped

  prometheus:
    profiles: [observability]
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./deploy/compose/prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/helm/retort/files/alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - prometheus:/prometheus
    healthcheck:
      test: [CMD, wget, --quiet, --spider, "http://127.0.0.1:9090/-/ready"]
    restart: unless-stopped

volumes:
  kafka:
  mongodb:
  prometheus:
