apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "retort.metadata" (list .) | nindent 2 }}
automountServiceAccountToken: false
