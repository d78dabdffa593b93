apiVersion: 1
providers:
  - name: Monitoring
    type: file
    options:
      path: /etc/monitoring/dashboards
