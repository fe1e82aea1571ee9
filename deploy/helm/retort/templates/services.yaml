{{- range $name, $values := include "retort.services" . | fromYaml }}
{{- $id := list $ $name }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "retort.metadata" $id | nindent 2 }}
spec:
  {{- if not $values.autoscaling.enabled }}
  replicas: {{ $values.replicas }}
  {{- end }}
  {{- /* A new pod is ready only when it has loaded its index or rebuilt its read models. */}}
  progressDeadlineSeconds: 3600
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels:
      {{- include "retort.labels" $id | nindent 6 }}
  template:
    {{- include "retort.pod" (dict "root" $ "name" $name "values" $values) | nindent 4 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "retort.metadata" $id | nindent 2 }}
spec:
  selector:
    {{- include "retort.labels" $id | nindent 4 }}
  ports:
    - { name: http, port: 8888, targetPort: http }
{{- if $values.disruptionBudget.enabled }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "retort.metadata" $id | nindent 2 }}
spec:
  maxUnavailable: {{ $values.disruptionBudget.maxUnavailable }}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "retort.labels" $id | nindent 6 }}
{{- end }}
{{- if $values.autoscaling.enabled }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "retort.metadata" $id | nindent 2 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ include "retort.name" $ }}-{{ $name }} }
  minReplicas: {{ $values.autoscaling.minReplicas }}
  maxReplicas: {{ $values.autoscaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ $values.autoscaling.cpuPercent }} }
{{- end }}
{{- end }}
