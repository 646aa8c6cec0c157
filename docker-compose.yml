# Three silos, PostgreSQL and Redis, with their monitoring. docs/operations.md says how to make the secrets and certificates that it needs.
version: "3.8"

x-silo: &silo
  # Each silo gets a tag of its own from one cached build, since BuildKit can refuse to write one tag three times at once.
  build: { context: ., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  stop_grace_period: 40s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  # The key file is readable only by its owner, so the silos run as that user. It must not be root.
  user: ${COINTCLUSTER_UID:-1654}
  secrets: [ca.pem, silo.pem, silo.key]
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
  environment:
    COINTCLUSTER_TOKEN: ${COINTCLUSTER_TOKEN:?Set COINTCLUSTER_TOKEN in .env}
    COINTCLUSTER_POSTGRES: Host=postgres;Database=cointcluster;Username=cointcluster;Password=${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    COINTCLUSTER_REDIS: redis:6379,password=${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    COINTCLUSTER_ADDRESS: auto
    COINTCLUSTER_TLS_CA: /run/secrets/ca.pem
    COINTCLUSTER_TLS_CERTIFICATE: /run/secrets/silo.pem
    COINTCLUSTER_TLS_KEY: /run/secrets/silo.key
    OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
    Logging__Console__FormatterName: json

services:
  silo1:
    <<: *silo
    ports: ["127.0.0.1:5080:8080", "127.0.0.1:30000:30000"]
  silo2:
    <<: *silo
    ports: ["127.0.0.1:5081:8080", "127.0.0.1:30001:30000"]
  silo3:
    <<: *silo
    ports: ["127.0.0.1:5082:8080", "127.0.0.1:30002:30000"]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: cointcluster
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, cointcluster]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --appendfsync, always, --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 20

  collector:
    image: otel/opentelemetry-collector:0.120.0
    restart: unless-stopped
    volumes: ["./deploy/monitoring/collector.yml:/etc/otelcol/config.yaml:ro"]

  # Traces and logs. Its login asks for the token.
  aspire:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:13
    restart: unless-stopped
    ports: ["127.0.0.1:18888:18888"]
    environment:
      DASHBOARD__FRONTEND__AUTHMODE: BrowserToken
      DASHBOARD__FRONTEND__BROWSERTOKEN: ${COINTCLUSTER_TOKEN:?Set COINTCLUSTER_TOKEN in .env}
      ASPIRE_DASHBOARD_TELEMETRY_OPTOUT: "true"

  # It has no login, so only Grafana reaches it. It reads the token from a file.
  prometheus:
    image: prom/prometheus:v3.2.1
    restart: unless-stopped
    environment:
      TOKEN: ${COINTCLUSTER_TOKEN:?Set COINTCLUSTER_TOKEN in .env}
    entrypoint: [sh, -c, 'printf %s "$$TOKEN" > /tmp/token && exec prometheus --config.file=/etc/prometheus/prometheus.yml --storage.tsdb.path=/prometheus']
    volumes: ["./deploy/monitoring:/etc/prometheus:ro", "prometheus:/prometheus"]

  grafana:
    image: grafana/grafana:11.5.2
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?Set GRAFANA_PASSWORD in .env}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes: ["./deploy/monitoring/grafana:/etc/grafana/provisioning:ro"]

secrets:
  ca.pem: { file: ./certs/ca.pem }
  silo.pem: { file: ./certs/silo.pem }
  silo.key: { file: ./certs/silo.key }

volumes:
  postgres:
  prometheus:
  redis:
