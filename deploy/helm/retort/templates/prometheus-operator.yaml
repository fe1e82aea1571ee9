{{- if .Values.prometheusOperator.enabled }}
{{- $metadata := merge (include "retort.metadata" (list .) | fromYaml) (dict "labels" .Values.prometheusOperator.labels) }}
{{- $job := printf "%s/%s" .Release.Namespace (include "retort.name" .) }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  {{- toYaml $metadata | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "retort.labels" (list .) | nindent 6 }}
  podMetricsEndpoints:
    - port: metrics
      interval: 30s
      relabelings:
        - { action: replace, targetLabel: job, replacement: {{ quote $job }} }
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- toYaml $metadata | nindent 2 }}
spec:
  {{- /* A job of its own keeps each hub's alerts apart. */}}
  {{- .Files.Get "files/alerts.yaml" | replace "job=\"retort\"" (printf "job=%q" $job) | nindent 2 }}
{{- end }}
