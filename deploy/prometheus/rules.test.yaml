# promtool test rules deploy/prometheus/rules.test.yaml
rule_files: [rules.yaml]
tests:
  - interval: 1m
    input_series:
      - { series: monitoring_projection_stopped, values: 0x10 1x20 }
      - { series: monitoring_projection_lag, values: 0x30 }
      - { series: 'monitoring_scans_total{status="unchanged"}', values: 0+1x10 10x20 }
    alert_rule_test:
      - { eval_time: 10m, alertname: MonitoringProjectionStopped, exp_alerts: [] }
      - { eval_time: 10m, alertname: MonitoringScansNotRunning, exp_alerts: [] }
      - { eval_time: 30m, alertname: MonitoringSilent, exp_alerts: [] }
      - eval_time: 15m
        alertname: MonitoringProjectionStopped
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: "Scores are not being updated, and no alert is raised. The log says why." }
      - eval_time: 30m
        alertname: MonitoringScansNotRunning
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: No alert scan has run for a quarter of an hour. }
  - interval: 1m
    input_series:
      - { series: monitoring_projection_stall_seconds, values: 0 3 0 0 60+60x5 0x5 }
      - { series: monitoring_tenants_set_aside, values: 0x4 1x4 0x5 }
    alert_rule_test:
      - { eval_time: 3m, alertname: MonitoringProjectionStalled, exp_alerts: [] }
      - { eval_time: 3m, alertname: MonitoringTenantSetAside, exp_alerts: [] }
      - eval_time: 7m
        alertname: MonitoringProjectionStalled
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Scoring is waiting for a long transaction in PostgreSQL, such as pg_dump. Let it finish, or end it.
      - eval_time: 7m
        alertname: MonitoringTenantSetAside
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A tenant is set aside, and has no scores or alerts. The operator's list of tenants says which, and why.
      - { eval_time: 12m, alertname: MonitoringProjectionStalled, exp_alerts: [] }
      - { eval_time: 12m, alertname: MonitoringTenantSetAside, exp_alerts: [] }
