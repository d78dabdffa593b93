# The platform's own health. Metrics come by OTLP, with Prometheus's usual translation of their names.
groups:
  - name: monitoring
    rules:
      - alert: MonitoringSilent
        expr: absent(monitoring_projection_lag)
        for: 5m
        labels: { severity: critical }
        annotations: { summary: No node is sending metrics. }
      - alert: MonitoringProjectionStopped
        expr: max(monitoring_projection_stopped) == 1
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "Scores are not being updated, and no alert is raised. The log says why." }
      - alert: MonitoringProjectionStalled
        expr: max(monitoring_projection_stall_seconds) > 60
        for: 1m
        labels: { severity: warning }
        annotations: { summary: "Scoring is waiting for a long transaction in PostgreSQL, such as pg_dump. Let it finish, or end it." }
      - alert: MonitoringTenantSetAside
        expr: max(monitoring_tenants_set_aside) > 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "A tenant is set aside, and has no scores or alerts. The operator's list of tenants says which, and why." }
      - alert: MonitoringProjectionLagging
        expr: min_over_time(max(monitoring_projection_lag)[15m:1m]) > 10000
        for: 5m
        labels: { severity: warning }
        annotations: { summary: Scores have been far behind for a quarter of an hour. }
      - alert: MonitoringScansFailing
        expr: sum(increase(monitoring_scans_total{status="failed"}[5m])) > 0
        for: 10m
        labels: { severity: critical }
        annotations: { summary: A tenant's alert scan keeps failing. The log names the tenant. }
      - alert: MonitoringScansNotRunning
        expr: sum(increase(monitoring_scans_total[10m])) == 0
        for: 5m
        labels: { severity: critical }
        annotations: { summary: No alert scan has run for a quarter of an hour. }
      - alert: MonitoringDeliveriesFailed
        expr: sum(increase(monitoring_deliveries_total{status="failed"}[1h])) > 0
        labels: { severity: warning }
        annotations: { summary: A message to a subscriber was given up. Its delivery log says why. }
      - alert: MonitoringServerErrors
        expr: |
          sum(rate(http_server_request_duration_seconds_count{job=~".*monitoring", http_response_status_code=~"5.."}[5m]))
            / sum(rate(http_server_request_duration_seconds_count{job=~".*monitoring"}[5m])) > 0.05
        for: 10m
        labels: { severity: warning }
        annotations: { summary: More than one request in twenty fails on our side. }
