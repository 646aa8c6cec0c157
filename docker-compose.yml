# Three silos, PostgreSQL and Redis. docs/operations.md says how to make the secrets and certificates that it needs.
version: "3.8"

x-silo: &silo
  build: { context: ., dockerfile: deploy/Dockerfile }
  image: cointcluster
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

secrets:
  ca.pem: { file: ./certs/ca.pem }
  silo.pem: { file: ./certs/silo.pem }
  silo.key: { file: ./certs/silo.key }

volumes:
  postgres:
  redis:
