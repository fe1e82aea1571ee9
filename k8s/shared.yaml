# `npm run k8s` renders this from deploy/helm. Change it there, or in an overlay of your own.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: retort
  labels:
    app.kubernetes.io/name: retort
    app.kubernetes.io/instance: retort
automountServiceAccountToken: false
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: retort
  labels:
    app.kubernetes.io/name: retort
    app.kubernetes.io/instance: retort
data:
  RETORT_PORT: "8888"
  RETORT_METRICS_PORT: "9464"
  RETORT_DRAIN_DELAY_MS: "5000"
  RETORT_MONGODB_PREFIX: retort
  RETORT_KAFKA_TOPIC_PREFIX: retort
  RETORT_KAFKA_PARTITIONS: "6"
  RETORT_KAFKA_BROKERS: kafka.example.com:9093
  RETORT_KAFKA_REPLICATION: "3"
  RETORT_KAFKA_TLS: "1"
  RETORT_KAFKA_CA_FILE: /etc/retort/kafka-ca/ca.crt
  RETORT_KAFKA_SASL_MECHANISM: scram-sha-512
  RETORT_KAFKA_USERNAME: retort
