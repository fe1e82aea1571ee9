# Cases for `promtool test rules`. Each has a series that must fire beside one that must not. A sample is a minute.
rule_files: [../../deploy/helm/retort/files/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - series: retort_database_up{job="retort", service="gateway"}
        values: 1x20
      - series: retort_database_up{job="retort", service="catalog"}
        values: 1x20
      - series: retort_database_up{job="retort", service="compound"}
        values: 1x20
      - series: retort_database_up{job="retort", service="attachment"}
        values: 1x20
      - series: retort_database_up{job="retort", service="import"}
        values: 1x20
      - series: retort_database_up{job="retort", service="import", instance="b"}
        values: 1x4 stale
      - series: retort_database_up{job="retort", service="tagging"}
        values: 1x4 stale
    alert_rule_test:
      - { alertname: RetortServiceDown, eval_time: 6m }
      - alertname: RetortServiceDown
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical, job: retort, service: tagging }
            exp_annotations: { summary: "No replica of the tagging service answers Prometheus." }

  - interval: 1m
    input_series:
      - series: process_start_time_seconds{job="retort", service="import"}
        values: 1 1 2 2 3 3 4x10
      - series: process_start_time_seconds{job="retort", service="catalog"}
        values: 1 1 2x14
    alert_rule_test:
      - { alertname: RetortRestarting, eval_time: 5m }
      - alertname: RetortRestarting
        eval_time: 8m
        exp_alerts:
          - exp_labels: { severity: warning, job: retort, service: import }
            exp_annotations: { summary: "A replica of the import service keeps restarting." }

  - interval: 1m
    input_series:
      - series: retort_database_up{job="retort", service="tagging", instance="a"}
        values: 1 0x10
      - series: retort_database_up{job="retort", service="tagging", instance="b"}
        values: 1x11
      - series: retort_database_up{job="retort", service="catalog"}
        values: 1 1 1 0 0 1x6
    alert_rule_test:
      - { alertname: RetortDatabaseDown, eval_time: 2m }
      - alertname: RetortDatabaseDown
        eval_time: 4m
        exp_alerts:
          - exp_labels: { severity: critical, job: retort, service: tagging }
            exp_annotations: { summary: "The tagging service cannot reach MongoDB." }

  - interval: 1m
    input_series:
      - series: retort_transport_up{job="retort", service="tagging"}
        values: 1 0x10
      - series: retort_transport_up{job="retort", service="catalog"}
        values: 1 0 0 0 1x7
    alert_rule_test:
      - { alertname: RetortKafkaDown, eval_time: 4m }
      - alertname: RetortKafkaDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: { severity: critical, job: retort, service: tagging }
            exp_annotations: { summary: "The tagging service cannot reach Kafka." }

  - interval: 1m
    input_series:
      - series: retort_http_request_duration_seconds_count{job="retort", service="gateway", route="/api/tags", status="200"}
        values: 0+75x20
      - series: retort_http_request_duration_seconds_count{job="retort", service="gateway", route="/api/tags", status="503"}
        values: 0+25x20
      - series: retort_http_request_duration_seconds_count{job="retort", service="tagging", route="/api/tags", status="404"}
        values: 0+50x20
      - series: retort_http_request_duration_seconds_count{job="retort", service="tagging", route="/api/tags", status="500"}
        values: 0+1x20
      - series: retort_http_request_duration_seconds_count{job="retort", service="tagging", route="/health/ready", status="503"}
        values: 0+50x20
    alert_rule_test:
      - { alertname: RetortRequestsFailing, eval_time: 8m }
      - alertname: RetortRequestsFailing
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: critical, job: retort, service: gateway }
            exp_annotations: { summary: "The gateway service fails 25% of its requests." }

  - interval: 1m
    input_series:
      - series: retort_http_request_duration_seconds_bucket{job="retort", service="tagging", route="/api/tags", le="1"}
        values: 0+50x25
      - series: retort_http_request_duration_seconds_bucket{job="retort", service="tagging", route="/api/tags", le="5"}
        values: 0+100x25
      - series: retort_http_request_duration_seconds_bucket{job="retort", service="tagging", route="/api/tags", le="+Inf"}
        values: 0+100x25
      - series: retort_http_request_duration_seconds_bucket{job="retort", service="compound", route="/api/compounds", le="1"}
        values: 0+99x25
      - series: retort_http_request_duration_seconds_bucket{job="retort", service="compound", route="/api/compounds", le="5"}
        values: 0+100x25
      - series: retort_http_request_duration_seconds_bucket{job="retort", service="compound", route="/api/compounds", le="+Inf"}
        values: 0+100x25
      - series: retort_http_request_duration_seconds_bucket{job="retort", service="compound", route="/api/compounds/export.sdf", le="1"}
        values: 0+0x25
      - series: retort_http_request_duration_seconds_bucket{job="retort", service="compound", route="/api/compounds/export.sdf", le="5"}
        values: 0+100x25
      - series: retort_http_request_duration_seconds_bucket{job="retort", service="compound", route="/api/compounds/export.sdf", le="+Inf"}
        values: 0+100x25
    alert_rule_test:
      - { alertname: RetortRequestsSlow, eval_time: 10m }
      - alertname: RetortRequestsSlow
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, job: retort, service: tagging }
            exp_annotations: { summary: "One request in twenty to the tagging service takes over a second." }

  - interval: 1m
    input_series:
      - series: retort_projection_lag_commits{job="retort", service="compound", source="import"}
        values: 9000-100x15
      - series: retort_projection_lag_commits{job="retort", service="compound", source="tagging"}
        values: 2x15
      - series: retort_projection_lag_commits{job="retort", service="catalog", source="import"}
        values: 9 3 9 3 9 3 9 3 9 3 9 3 9 3 9 3
      - series: retort_projection_lag_commits{job="retort", service="catalog", source="tagging"}
        values: 0x15
    alert_rule_test:
      - { alertname: RetortProjectionBehind, eval_time: 8m }
      - alertname: RetortProjectionBehind
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: warning, job: retort, service: compound, source: import }
            exp_annotations: { summary: "The compound service is 7800 commits behind the log of import." }
          - exp_labels: { severity: warning, job: retort, service: compound, source: tagging }
            exp_annotations: { summary: "The compound service is 2 commits behind the log of tagging." }

  - interval: 1m
    input_series:
      - series: retort_relay_backlog_commits{job="retort", service="tagging", topic="retort.tagging.events"}
        values: 1+1x15
      - series: retort_relay_backlog_commits{job="retort", service="import", topic="retort.import.events"}
        values: 9 3 9 3 9 3 9 3 9 3 9 3 9 3 9 3
    alert_rule_test:
      - { alertname: RetortRelayBehind, eval_time: 8m }
      - alertname: RetortRelayBehind
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: warning, job: retort, service: tagging, topic: retort.tagging.events }
            exp_annotations: { summary: "The tagging service has 13 commits yet to send to retort.tagging.events." }

  - interval: 1m
    input_series:
      - series: retort_parked_messages{job="retort", service="tagging"}
        values: 0 0 2x3 0x3
      - series: retort_parked_messages{job="retort", service="catalog"}
        values: 0x9
    alert_rule_test:
      - { alertname: RetortMessagesParked, eval_time: 1m }
      - { alertname: RetortMessagesParked, eval_time: 8m }
      - alertname: RetortMessagesParked
        eval_time: 4m
        exp_alerts:
          - exp_labels: { severity: warning, job: retort, service: tagging }
            exp_annotations: { summary: "The tagging service has parked 2 messages." }

  - interval: 1m
    input_series:
      - series: retort_import_rows_remaining{job="retort", service="import", instance="a"}
        values: 500x45 0x5
      - series: retort_import_rows_remaining{job="retort", service="import", instance="b"}
        values: 500x45 0x5
      - series: retort_import_rows_total{job="retort", service="import", outcome="imported"}
        values: 0+250x20 5000x30
    alert_rule_test:
      - { alertname: RetortImportStalled, eval_time: 20m }
      - { alertname: RetortImportStalled, eval_time: 48m }
      - alertname: RetortImportStalled
        eval_time: 40m
        exp_alerts:
          - exp_labels: { severity: warning, job: retort }
            exp_annotations: { summary: "500 rows wait to be imported, and none is being finished." }

  - interval: 1m
    input_series:
      - series: retort_search_duration_seconds_count{job="retort", service="compound", outcome="ok"}
        values: 0+10x45
      - series: retort_search_duration_seconds_count{job="retort", service="compound", outcome="refused"}
        values: 0+20x45
      - series: retort_search_duration_seconds_count{job="retort", service="compound", outcome="timeout"}
        values: 0x20 10+10x24
    alert_rule_test:
      - { alertname: RetortSearchesFailing, eval_time: 20m }
      - alertname: RetortSearchesFailing
        eval_time: 44m
        exp_alerts:
          - exp_labels: { severity: warning, job: retort }
            exp_annotations: { summary: "25% of structure searches run out of time." }
