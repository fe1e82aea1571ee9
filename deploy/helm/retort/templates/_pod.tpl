{{/* The pod of every service. Takes `root`, the service's `name`, and its `values`. */}}
{{- define "retort.pod" -}}
{{- $values := .root.Values }}
{{- $id := list .root .name }}
{{- $mounted := dict "kafka-ca" $values.kafka.tls.caSecret "kafka-client" $values.kafka.tls.clientSecret "mongodb-ca" $values.mongodb.caSecret -}}
metadata:
  labels:
    {{- merge (include "retort.labels" $id | fromYaml) .values.podLabels | toYaml | nindent 4 }}
  annotations:
    {{- merge (dict "checksum/settings" (include "retort.settings" .root | sha256sum)) .values.podAnnotations | toYaml | nindent 4 }}
spec:
  serviceAccountName: {{ include "retort.name" .root }}
  automountServiceAccountToken: false
  {{- /* A Service named retort would set RETORT_PORT to tcp://… */}}
  enableServiceLinks: false
  {{- /* After the delay, a service gives its open requests 25 seconds. */}}
  terminationGracePeriodSeconds: {{ add $values.drainSeconds 30 }}
  securityContext:
    {{- toYaml $values.podSecurityContext | nindent 4 }}
  {{- with $values.image.pullSecrets }}
  imagePullSecrets:
    {{- range . }}
    - name: {{ quote . }}
    {{- end }}
  {{- end }}
  {{- range $key, $value := pick .values "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
  {{- if $value }}
  {{ $key }}: {{ toJson $value }}
  {{- end }}
  {{- end }}
  topologySpreadConstraints:
    - topologyKey: kubernetes.io/hostname
      maxSkew: 1
      whenUnsatisfiable: ScheduleAnyway
      labelSelector:
        matchLabels:
          {{- include "retort.labels" $id | nindent 10 }}
  containers:
    - name: {{ .name }}
      image: {{ printf "%s:%s" $values.image.repository ($values.image.tag | default .root.Chart.AppVersion) | quote }}
      imagePullPolicy: {{ $values.image.pullPolicy }}
      args: [start, --service, {{ .name }}]
      envFrom:
        - configMapRef: { name: {{ include "retort.name" .root }} }
      env:
        {{- include "retort.env" (list (include "retort.variables" $id | fromYaml) $values.env .values.env) | nindent 8 }}
      ports:
        - { name: http, containerPort: 8888 }
        - { name: metrics, containerPort: 9464 }
      {{- /* A service listens before its read models have caught up, so a long rebuild fails only the readiness probe. */}}
      startupProbe:
        httpGet: { path: /health/live, port: http }
        periodSeconds: 2
        timeoutSeconds: 2
        failureThreshold: 60
      livenessProbe:
        httpGet: { path: /health/live, port: http }
        periodSeconds: 20
        timeoutSeconds: 10
        failureThreshold: 6
      {{- /* Without `alone`, one service that is down would take the gateway, and so the other four, out as well. */}}
      readinessProbe:
        httpGet: { path: "/health/ready{{ if eq .name "gateway" }}?alone=true{{ end }}", port: http }
        periodSeconds: 5
        timeoutSeconds: 5
        failureThreshold: 3
      resources:
        {{- toYaml .values.resources | nindent 8 }}
      securityContext:
        {{- toYaml $values.securityContext | nindent 8 }}
      volumeMounts:
        - { name: tmp, mountPath: /tmp }
        {{- range $name, $secret := $mounted }}
        {{- if $secret }}
        - { name: {{ $name }}, mountPath: /etc/retort/{{ $name }}, readOnly: true }
        {{- end }}
        {{- end }}
  volumes:
    {{- /* For commands run in the pod, such as `retort backup`. The service itself writes no file. */}}
    - { name: tmp, emptyDir: {} }
    {{- range $name, $secret := $mounted }}
    {{- if $secret }}
    - name: {{ $name }}
      secret: { secretName: {{ quote $secret }} }
    {{- end }}
    {{- end }}
{{- end }}
