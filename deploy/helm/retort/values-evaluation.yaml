# A trial on a small cluster: one replica of each service, and a Kafka and a MongoDB of its own.
evaluation:
  enabled: true

defaults:
  replicas: 1
  disruptionBudget: { enabled: false }
  resources:
    requests: { cpu: 50m }

services:
  gateway:
    resources:
      requests: { cpu: 100m, memory: 256Mi }
  compound:
    resources:
      requests: { cpu: 500m, memory: 512Mi }
  import:
    resources:
      requests: { cpu: 100m, memory: 256Mi }
