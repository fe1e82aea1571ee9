{{- if .Values.evaluation.enabled }}
{{- $prefix := include "retort.name" . }}
{{- $servers := .Files.Get "files/evaluation-servers.yaml" | replace "<prefix>" $prefix | replace "<secret>" .Values.existingSecret | fromYaml }}
{{- range $name, $server := $servers }}
{{- $id := list $ $name }}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "retort.metadata" $id | nindent 2 }}
spec:
  serviceName: {{ $prefix }}-{{ $name }}
  replicas: 1
  selector:
    matchLabels:
      {{- include "retort.labels" $id | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "retort.labels" $id | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      {{- /* The Kafka image takes every variable that begins KAFKA_ for a setting. */}}
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: {{ $server.user }}
        runAsGroup: {{ $server.user }}
        fsGroup: {{ $server.user }}
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: {{ $name }}
          image: {{ get $.Values.evaluation (printf "%sImage" $name) | quote }}
          {{- with $server.args }}
          args: {{ toJson . }}
          {{- end }}
          env:
            {{- include "retort.env" (list $server.env) | nindent 12 }}
          ports:
            - { name: {{ $name }}, containerPort: {{ $server.port }} }
          readinessProbe:
            tcpSocket: { port: {{ $name }} }
          resources:
            requests: { cpu: 250m, memory: 768Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: {{ $server.data }} }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $.Values.evaluation.storageClassName }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: { storage: {{ quote $.Values.evaluation.storage }} }
---
apiVersion: v1
kind: Service
metadata:
  {{- include "retort.metadata" $id | nindent 2 }}
spec:
  clusterIP: None
  {{- /* So that the name resolves while the server starts: Kafka gives it out as its own. */}}
  publishNotReadyAddresses: true
  selector:
    {{- include "retort.labels" $id | nindent 4 }}
  ports:
    - { name: {{ $name }}, port: {{ $server.port }} }
{{- if $.Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "retort.metadata" $id | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "retort.labels" $id | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: {{ $server.port }} }]
      from:
        - podSelector:
            matchLabels:
              {{- include "retort.labels" (list $) | nindent 14 }}
{{- end }}
{{- end }}
{{- end }}
