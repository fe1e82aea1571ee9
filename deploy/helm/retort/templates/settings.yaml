{{- include "retort.check" . -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "retort.metadata" (list .) | nindent 2 }}
data:
  {{- include "retort.settings" . | nindent 2 }}
