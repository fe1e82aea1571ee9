# What `npm run k8s` renders k8s/ with.
image:
  repository: retort
existingSecret: retort
kafka:
  brokers: [kafka.example.com:9093]
  tls:
    enabled: true
    caSecret: retort-kafka-ca
  sasl:
    mechanism: scram-sha-512
    username: retort
