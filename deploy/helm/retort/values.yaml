image:
  # Required: where you pushed the image that deploy/Dockerfile builds.
  repository: ""
  # The chart's appVersion unless given.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

# Required: a Secret whose keys are named as the settings that they hold.
#   always         RETORT_SERVICE_SECRET, RETORT_MONGODB_URL, RETORT_ADMIN_PASSWORD
#   with SASL      RETORT_KAFKA_PASSWORD
#   where wanted   RETORT_ADMIN_API_KEY, RETORT_AUTH_DOMAINS, RETORT_SCHEMA_REGISTRY_URL
# The evaluation profile takes MONGODB_PASSWORD in place of RETORT_MONGODB_URL.
existingSecret: ""

mongodb:
  databasePrefix: retort
  # A Secret with ca.crt, mounted as /etc/retort/mongodb-ca/ca.crt for the address's tlsCAFile option.
  caSecret: ""

kafka:
  # Required: a list of host:port.
  brokers: []
  topicPrefix: retort
  # Of new topics.
  replication: 3
  # Of the analysts' topic. The services' own topics have one.
  partitions: 6
  tls:
    enabled: false
    # A Secret with ca.crt, unless a public authority signed the brokers' certificates.
    caSecret: ""
    # A Secret with tls.crt and tls.key, for brokers that ask for a client certificate.
    clientSecret: ""
  sasl:
    # plain, scram-sha-256 or scram-sha-512
    mechanism: ""
    username: ""

# Further variables for every service: any setting, or one of Node's or OpenTelemetry's. Each is a value or a `valueFrom`,
# and replaces what the chart would set.
env: {}

# How long a stopping pod still serves, while the cluster stops sending it requests.
drainSeconds: 5

# What each service has, unless it says otherwise under `services`.
defaults:
  replicas: 2
  autoscaling:
    enabled: false
    minReplicas: 2
    maxReplicas: 6
    cpuPercent: 75
  disruptionBudget:
    enabled: true
    maxUnavailable: 1
  # A service has one worker thread for each core that it requests, rounded up.
  resources:
    requests: { cpu: 250m, memory: 256Mi }
    limits: { memory: 1Gi }
  env: {}
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""

services:
  # It holds the body of an import while it passes it on.
  gateway:
    resources:
      requests: { cpu: 500m, memory: 512Mi }
  catalog: {}
  # About 500 MB and 1 KB a compound, so this is for a million compounds.
  compound:
    resources:
      requests: { cpu: "2", memory: 1536Mi }
      limits: { memory: 3Gi }
  tagging: {}
  attachment: {}
  # Up to 1.5 GB while it reads a file of the largest size.
  import:
    resources:
      requests: { cpu: 500m, memory: 1536Mi }
      limits: { memory: 3Gi }

# Where the cluster assigns IDs itself, as OpenShift does, set the three numbers to null.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  seccompProfile: { type: RuntimeDefault }

securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }

ingress:
  enabled: false
  host: ""
  className: ""
  # A Secret with the host's certificate. Without it the hub's address is http://, unless env.RETORT_PUBLIC_URL says otherwise.
  tlsSecret: ""
  # Added to the chart's own, which size the two NGINX controllers for imports.
  annotations: {}

networkPolicy:
  enabled: true
  # Peers that may reach the gateway. None listed means all.
  gatewayFrom: []
  # Peers that may read the metrics. None listed means nobody.
  metricsFrom:
    - namespaceSelector:
        matchLabels: { kubernetes.io/metadata.name: monitoring }

# A PodMonitor and a PrometheusRule with the alerts. The cluster must have the Prometheus Operator.
prometheusOperator:
  enabled: false
  # Those by which your Prometheus selects them.
  labels: {}

# An OTLP/HTTP collector, such as http://collector.monitoring:4318. Without one there are no traces.
otlpEndpoint: ""

# One Kafka without authentication and one MongoDB, for a trial. values-evaluation.yaml turns this on.
evaluation:
  enabled: false
  kafkaImage: apache/kafka:4.2.1
  mongodbImage: mongo:8.0
  storage: 10Gi
  storageClassName: ""
