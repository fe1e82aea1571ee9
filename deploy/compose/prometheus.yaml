global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: retort
    static_configs:
      - targets: ["gateway:9464", "catalog:9464", "compound:9464", "tagging:9464", "attachment:9464", "import:9464"]
