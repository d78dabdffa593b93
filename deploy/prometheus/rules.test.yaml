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
