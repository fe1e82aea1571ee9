# docs/alerts.md says what to do for each.
groups:
  - name: retort
    rules:
      - alert: RetortServiceDown
        expr: |
          absent(retort_database_up{job="retort", service="gateway"})
          or absent(retort_database_up{job="retort", service="catalog"})
          or absent(retort_database_up{job="retort", service="compound"})
          or absent(retort_database_up{job="retort", service="tagging"})
          or absent(retort_database_up{job="retort", service="attachment"})
          or absent(retort_database_up{job="retort", service="import"})
        for: 3m
        labels: { severity: critical }
        annotations:
          summary: No replica of the {{ $labels.service }} service answers Prometheus.

      - alert: RetortRestarting
        expr: max by (job, service) (changes(process_start_time_seconds{job="retort"}[30m])) >= 3
        labels: { severity: warning }
        annotations:
          summary: A replica of the {{ $labels.service }} service keeps restarting.

      - alert: RetortDatabaseDown
        expr: min by (job, service) (retort_database_up{job="retort"}) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The {{ $labels.service }} service cannot reach MongoDB.

      - alert: RetortKafkaDown
        expr: min by (job, service) (retort_transport_up{job="retort"}) == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The {{ $labels.service }} service cannot reach Kafka.

      - alert: RetortRequestsFailing
        expr: |
          sum by (job, service) (rate(retort_http_request_duration_seconds_count{job="retort", route!~"/health/.*", status=~"5.."}[5m]))
          / sum by (job, service) (rate(retort_http_request_duration_seconds_count{job="retort", route!~"/health/.*"}[5m]))
          > 0.05
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: The {{ $labels.service }} service fails {{ $value | humanizePercentage }} of its requests.

      # Imports, exports and uploads take as long as their size demands.
      - alert: RetortRequestsSlow
        expr: |
          histogram_quantile(0.95, sum by (job, service, le) (
            rate(retort_http_request_duration_seconds_bucket{job="retort", route!~"/health/.*|.*(import|export|upload).*"}[5m])
          )) > 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: One request in twenty to the {{ $labels.service }} service takes over a second.

      # `resets` counts the times that a gauge fell, so this catches a small lag that never shrinks, too.
      - alert: RetortProjectionBehind
        expr: |
          max by (job, service, source) (
            retort_projection_lag_commits{job="retort"} > 1000
            or (retort_projection_lag_commits{job="retort"} > 0 and resets(retort_projection_lag_commits{job="retort"}[5m]) == 0)
          )
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The {{ $labels.service }} service is {{ $value }} commits behind the log of {{ $labels.source }}.

      - alert: RetortRelayBehind
        expr: |
          max by (job, service, topic) (
            retort_relay_backlog_commits{job="retort"} > 1000
            or (retort_relay_backlog_commits{job="retort"} > 0 and resets(retort_relay_backlog_commits{job="retort"}[5m]) == 0)
          )
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The {{ $labels.service }} service has {{ $value }} commits yet to send to {{ $labels.topic }}.

      - alert: RetortMessagesParked
        expr: max by (job, service) (retort_parked_messages{job="retort"}) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The {{ $labels.service }} service has parked {{ $value }} messages.

      - alert: RetortImportStalled
        expr: |
          max by (job) (retort_import_rows_remaining{job="retort"}) > 0
          unless sum by (job) (increase(retort_import_rows_total{job="retort"}[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value }} rows wait to be imported, and none is being finished."

      - alert: RetortSearchesFailing
        expr: |
          sum by (job) (rate(retort_search_duration_seconds_count{job="retort", outcome="timeout"}[5m]))
          / sum by (job) (rate(retort_search_duration_seconds_count{job="retort"}[5m]))
          > 0.1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value | humanizePercentage }} of structure searches run out of time."
