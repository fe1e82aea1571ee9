{{/* Fails with all that is missing or at odds, which the schema could only call invalid. */}}
{{- define "retort.check" -}}
{{- $kafka := .Values.kafka }}
{{- $trial := .Values.evaluation.enabled }}
{{- $faults := dict
  "Set image.repository to where you pushed the image that deploy/Dockerfile builds."
  (not .Values.image.repository)
  "Set existingSecret to the name of a Secret with the keys that values.yaml lists."
  (not .Values.existingSecret)
  "Set kafka.brokers to a list of host:port, or add --values values-evaluation.yaml for a trial with its own servers."
  (and (not $trial) (not $kafka.brokers))
  "The evaluation profile brings its own Kafka: unset kafka.brokers, kafka.tls and kafka.sasl, or evaluation.enabled."
  (and $trial (or $kafka.brokers $kafka.tls.enabled $kafka.sasl.mechanism))
  "Set kafka.tls.enabled to true: without it the certificates under kafka.tls are not used."
  (and (not $kafka.tls.enabled) (or $kafka.tls.caSecret $kafka.tls.clientSecret))
  "Set kafka.sasl.username: kafka.sasl.mechanism needs it."
  (and $kafka.sasl.mechanism (not $kafka.sasl.username))
  "Set kafka.sasl.mechanism: without it kafka.sasl.username is not used."
  (and $kafka.sasl.username (not $kafka.sasl.mechanism))
  "Set ingress.host to the name by which browsers reach the hub."
  (and .Values.ingress.enabled (not .Values.ingress.host))
}}
{{- range $name, $values := include "retort.services" . | fromYaml }}
{{- with $values.autoscaling }}
{{- $_ := set $faults (printf "Set services.%s.autoscaling.maxReplicas to at least minReplicas." $name) (and .enabled (lt (int .maxReplicas) (int .minReplicas))) }}
{{- end }}
{{- end }}
{{- $found := list }}
{{- range $message, $applies := $faults }}
{{- if $applies }}
{{- $found = append $found $message }}
{{- end }}
{{- end }}
{{- if $found }}
{{- fail (printf "\n%s" (join "\n" $found)) }}
{{- end }}
{{- end }}
