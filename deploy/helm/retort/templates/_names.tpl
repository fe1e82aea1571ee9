{{/* Begins the name of every object. Short enough for a service's name, and a StatefulSet's hash, to follow. */}}
{{- define "retort.name" -}}
{{- ternary .Release.Name (printf "%s-retort" .Release.Name) (contains "retort" .Release.Name) | trunc 44 | trimSuffix "-" -}}
{{- end }}

{{/* Takes the root and, if there is one, a component, as a list. */}}
{{- define "retort.labels" -}}
app.kubernetes.io/name: retort
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
{{- range rest . }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{/* Takes the same list. */}}
{{- define "retort.metadata" -}}
name: {{ prepend (rest .) (include "retort.name" (first .)) | join "-" }}
labels:
  {{- include "retort.labels" . | nindent 2 }}
{{- end }}

{{/* Each service's values, laid over the defaults. */}}
{{- define "retort.services" -}}
{{- range list "gateway" "catalog" "compound" "tagging" "attachment" "import" }}
{{ . }}: {{ mergeOverwrite (deepCopy $.Values.defaults) (get $.Values.services . | default dict) | toJson }}
{{- end }}
{{- end }}
