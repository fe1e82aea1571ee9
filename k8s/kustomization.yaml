# `npm run k8s` renders this from deploy/helm. Change it there, or in an overlay of your own.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - attachment.yaml
  - catalog.yaml
  - compound.yaml
  - gateway.yaml
  - import.yaml
  - shared.yaml
  - tagging.yaml
