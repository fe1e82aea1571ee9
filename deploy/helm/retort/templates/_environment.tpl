{{/* What all services share and is no secret. */}}
{{- define "retort.settings" -}}
{{- $kafka := .Values.kafka -}}
RETORT_PORT: "8888"
RETORT_METRICS_PORT: "9464"
RETORT_DRAIN_DELAY_MS: {{ mul .Values.drainSeconds 1000 | quote }}
RETORT_MONGODB_PREFIX: {{ quote .Values.mongodb.databasePrefix }}
RETORT_KAFKA_TOPIC_PREFIX: {{ quote $kafka.topicPrefix }}
RETORT_KAFKA_PARTITIONS: {{ quote $kafka.partitions }}
{{- if .Values.evaluation.enabled }}
RETORT_KAFKA_BROKERS: {{ include "retort.name" . }}-kafka:9092
RETORT_KAFKA_REPLICATION: "1"
{{- else }}
RETORT_KAFKA_BROKERS: {{ join "," $kafka.brokers | quote }}
RETORT_KAFKA_REPLICATION: {{ quote $kafka.replication }}
{{- end }}
{{- if $kafka.tls.enabled }}
RETORT_KAFKA_TLS: "1"
{{- end }}
{{- if $kafka.tls.caSecret }}
RETORT_KAFKA_CA_FILE: /etc/retort/kafka-ca/ca.crt
{{- end }}
{{- if $kafka.tls.clientSecret }}
RETORT_KAFKA_CERT_FILE: /etc/retort/kafka-client/tls.crt
RETORT_KAFKA_KEY_FILE: /etc/retort/kafka-client/tls.key
{{- end }}
{{- if $kafka.sasl.mechanism }}
RETORT_KAFKA_SASL_MECHANISM: {{ $kafka.sasl.mechanism }}
RETORT_KAFKA_USERNAME: {{ quote $kafka.sasl.username }}
{{- end }}
{{- with .Values.ingress }}
{{- if .enabled }}
RETORT_PUBLIC_URL: {{ empty .tlsSecret | ternary "http" "https" }}://{{ .host }}
RETORT_PROXY_HOPS: "1"
{{- end }}
{{- end }}
{{- with .Values.otlpEndpoint }}
OTEL_EXPORTER_OTLP_ENDPOINT: {{ quote . }}
{{- end }}
{{- end }}

{{/* One service's own variables, by name. Takes the root and the service's name, as a list. */}}
{{- define "retort.variables" -}}
{{- $root := first . }}
{{- $prefix := include "retort.name" $root }}
{{- $needed := list "RETORT_SERVICE_SECRET" }}
{{- $optional := list "RETORT_SCHEMA_REGISTRY_URL" }}
{{- /* Node counts the cores of the node, not of the pod. */}}
RETORT_THREADS:
  valueFrom:
    resourceFieldRef: { resource: requests.cpu, divisor: "1" }
{{- if $root.Values.evaluation.enabled }}
{{- $needed = append $needed "MONGODB_PASSWORD" }}
RETORT_MONGODB_URL: mongodb://retort:$(MONGODB_PASSWORD)@{{ $prefix }}-mongodb:27017/?authSource=admin
{{- else }}
{{- $needed = append $needed "RETORT_MONGODB_URL" }}
{{- end }}
{{- if $root.Values.kafka.sasl.mechanism }}
{{- $needed = append $needed "RETORT_KAFKA_PASSWORD" }}
{{- end }}
{{- if eq (last .) "gateway" }}
{{- $needed = append $needed "RETORT_ADMIN_PASSWORD" }}
{{- $optional = concat $optional (list "RETORT_ADMIN_API_KEY" "RETORT_AUTH_DOMAINS") }}
{{- range without (include "retort.services" $root | fromYaml | keys) "gateway" }}
RETORT_{{ upper . }}_URL: http://{{ $prefix }}-{{ . }}:8888
{{- end }}
{{- end }}
{{- range concat $needed $optional }}
{{ . }}:
  valueFrom:
    secretKeyRef:
      name: {{ quote $root.Values.existingSecret }}
      key: {{ . }}
      {{- if has . $optional }}
      optional: true
      {{- end }}
{{- end }}
{{- end }}

{{/* A container's `env`, from a list of maps in which the later wins. It is sorted, so $(NAME) can refer to an earlier name. */}}
{{- define "retort.env" -}}
{{- $all := dict }}
{{- range . }}
{{- range $name, $value := . }}
{{- $_ := set $all $name $value }}
{{- end }}
{{- end }}
{{- $entries := list }}
{{- range $name, $value := $all }}
{{- if not (kindIs "map" $value) }}
{{- /* As text, Helm would write a large number with an exponent. */}}
{{- $value = dict "value" (kindIs "string" $value | ternary $value (toJson $value)) }}
{{- end }}
{{- $entries = append $entries (merge (dict "name" $name) $value) }}
{{- end }}
{{- toYaml $entries }}
{{- end }}
