# The production mode. Copy .env.example to .env and fill it in, then: docker compose up -d
name: ingrade

x-ingrade: &ingrade
  build: .
  init: true
  restart: unless-stopped
  environment:
    SECRET_KEY: ${SECRET_KEY:?set it in .env}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-}
    PUBLIC_URL: ${PUBLIC_URL:-}
    EMAIL_URL: ${EMAIL_URL:-}
    EMAIL_FROM: ${EMAIL_FROM:-}
    TRUSTED_PROXY: ${TRUSTED_PROXY:-}
    OIDC_ISSUER: ${OIDC_ISSUER:-}
    OIDC_CLIENT_ID: ${OIDC_CLIENT_ID:-}
    OIDC_CLIENT_SECRET: ${OIDC_CLIENT_SECRET:-}
    OIDC_NAME: ${OIDC_NAME:-}
    METRICS_TOKEN: ${METRICS_TOKEN:-}
    LOG_LEVEL: ${LOG_LEVEL:-info}
    LOG_FORMAT: ${LOG_FORMAT:-json}
    INGRADE_API_RATE: ${INGRADE_API_RATE:-}
    DATABASE_URL: postgres://ingrade@postgres:5432/ingrade
    # Kept out of the URL, where some characters would need escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    REDIS_URL: redis://redis:6379/0
  logging: {driver: local} # which rotates, as the default doesn't
  volumes:
    - data:/data
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-timing: &timing
  interval: 30s
  timeout: 15s
  start_period: 60s

services:
  # Runs alone and ends before the others start, so no two migrate and none sees an old schema.
  migrate:
    <<: *ingrade
    command: ingrade migrate --no-input
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *ingrade
    command: ingrade serve --host 0.0.0.0 --port 8000
    ports:
      - ${LISTEN:-127.0.0.1:8000}:8000
    healthcheck:
      <<: *timing
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open("http://127.0.0.1:8000/healthz")

  verdicts:
    <<: *ingrade
    command: celery -A config -q worker -Q verdicts -n verdicts@%h -c 2 --without-mingle --without-gossip
    healthcheck:
      <<: *timing
      test: celery -A config inspect ping -t 5 -d verdicts@$$HOSTNAME

  slow:
    <<: *ingrade
    command: celery -A config -q worker -Q slow -n slow@%h -c 2 --without-mingle --without-gossip
    healthcheck:
      <<: *timing
      test: celery -A config inspect ping -t 5 -d slow@$$HOSTNAME

  # The web service's check covers beat: without its sweeps, idle queues fall silent.
  beat:
    <<: *ingrade
    command: celery -A config -q beat

  postgres:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: ingrade
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, as the server that sets up a new volume listens only on a socket.
      test: pg_isready -h 127.0.0.1 -U ingrade
      interval: 5s
      start_period: 60s

  # Redis holds only wake-up calls. The jobs are rows in PostgreSQL, so it needs no volume.
  redis:
    image: redis:8
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 5s

volumes:
  data:
  postgres:
