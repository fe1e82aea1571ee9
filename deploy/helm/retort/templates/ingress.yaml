{{- with .Values.ingress }}
{{- if .enabled }}
{{- $import := $.Values.env.RETORT_LIMIT_IMPORT_BYTES | default 134217728 }}
{{- $file := $.Values.env.RETORT_LIMIT_FILE_BYTES | default 67108864 }}
{{- /* The largest body is an import, or an attachment in base64, with a form around it. */}}
{{- $size := printf "%dm" (add (div (max $import (div (mul $file 3) 2)) 1048576) 2) }}
{{- $sized := dict
  "nginx.ingress.kubernetes.io/proxy-body-size" $size
  "nginx.ingress.kubernetes.io/proxy-read-timeout" "300"
  "nginx.ingress.kubernetes.io/proxy-send-timeout" "300"
  "nginx.org/client-max-body-size" $size
  "nginx.org/proxy-read-timeout" "300s"
  "nginx.org/proxy-send-timeout" "300s"
}}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "retort.metadata" (list $ "gateway") | nindent 2 }}
  annotations:
    {{- mergeOverwrite $sized .annotations | toYaml | nindent 4 }}
spec:
  {{- with .className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- if .tlsSecret }}
  tls:
    - hosts: [{{ quote .host }}]
      secretName: {{ quote .tlsSecret }}
  {{- end }}
  rules:
    - host: {{ quote .host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: {{ include "retort.name" $ }}-gateway
                port: { name: http }
{{- end }}
{{- end }}
