apiVersion: v2
name: retort
description: A compound design hub for drug discovery teams
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.30.0-0"
