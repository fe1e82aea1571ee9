{{- if .Values.networkPolicy.enabled }}
{{- range $name, $_ := include "retort.services" . | fromYaml }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "retort.metadata" (list $ $name) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "retort.labels" (list $ $name) | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 8888 }]
      {{- if ne $name "gateway" }}
      from:
        - podSelector:
            matchLabels:
              {{- include "retort.labels" (list $ "gateway") | nindent 14 }}
      {{- else if $.Values.networkPolicy.gatewayFrom }}
      from:
        {{- toYaml $.Values.networkPolicy.gatewayFrom | nindent 8 }}
      {{- end }}
    {{- with $.Values.networkPolicy.metricsFrom }}
    - ports: [{ port: 9464 }]
      from:
        {{- toYaml . | nindent 8 }}
    {{- end }}
{{- end }}
{{- end }}
