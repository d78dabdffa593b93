# The platform with PostgreSQL, a mail catcher and Grafana, all on loopback. docs/operations.md says how to make the .env file.
services:
  postgres:
    image: postgres:18
    command: ["postgres", "-c", "max_connections=200", "-c", "jit=off"]
    environment:
      POSTGRES_USER: monitoring
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "monitoring"]
      interval: 2s
      retries: 30
    restart: unless-stopped

  monitoring:
    build: .
    depends_on:
      postgres: { condition: service_healthy }
    environment:
      ConnectionStrings__Monitoring: Host=postgres;Database=monitoring;Username=monitoring;Password=${POSTGRES_PASSWORD};GSS Encryption Mode=Disable
      Monitoring__OperatorKey: ${OPERATOR_KEY:?Set OPERATOR_KEY in .env}
      Monitoring__PublicUrl: http://127.0.0.1:5080
      Monitoring__Smtp__Host: mail
      Monitoring__Smtp__Port: "1025"
      Monitoring__Smtp__Security: none
      Monitoring__Smtp__From: alerts@example.org
      OTEL_EXPORTER_OTLP_ENDPOINT: http://telemetry:4317
    ports: ["127.0.0.1:5080:8080"]
    read_only: true
    volumes: ["scratch:/tmp"]
    cap_drop: [ALL]
    healthcheck:
      # The image has no curl, so bash makes the request.
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/database HTTP/1.0\r\n\r\n' >&3 && head -n 1 <&3 | grep -q ' 200 '
      interval: 10s
      timeout: 5s
      start_period: 10m
    stop_grace_period: 1m
    restart: unless-stopped

  mail:
    image: axllent/mailpit:v1.27
    ports: ["127.0.0.1:8025:8025"]

  telemetry:
    image: grafana/otel-lgtm:0.11.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "false"
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?Set GRAFANA_PASSWORD in .env}
    volumes:
      - ./deploy/grafana/provider.yaml:/otel-lgtm/grafana/conf/provisioning/dashboards/monitoring.yaml:ro
      - ./deploy/grafana/dashboard.json:/etc/monitoring/dashboards/dashboard.json:ro
    ports: ["127.0.0.1:3000:3000"]

volumes:
  postgres: {}
  scratch: {}
