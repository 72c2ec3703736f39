# Redis and workers, with a crawl or the server on demand. See docs/install.md.
x-rendercrawl: &rendercrawl
  build: .
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-on-redis: &on-redis
  environment:
    RENDERCRAWL_REDIS: redis://redis:6379
  depends_on:
    redis:
      condition: service_healthy

services:
  # It publishes no port and keeps nothing: a crawl sends again what Redis loses.
  redis:
    image: redis:7-alpine
    command: [redis-server, --save, ""]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s

  worker:
    <<: [*rendercrawl, *on-redis]
    command: [worker]
    restart: unless-stopped
    deploy:
      replicas: 2

  crawl:
    <<: [*rendercrawl, *on-redis]
    profiles: [crawl]
    entrypoint: [tini, --, rendercrawl, crawl]
    command: [--help]
    volumes: [".:/data"]

  server:
    <<: *rendercrawl
    profiles: [server]
    environment: [RENDERCRAWL_TOKEN]
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["crawls:/data"]
    # Running crawls write their reports first.
    stop_grace_period: 30s

volumes:
  crawls:
