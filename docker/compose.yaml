# ANNOGRAPH_TOKEN=... docker compose -f docker/compose.yaml up --build
name: annograph

services:
  annograph:
    image: annograph
    build:
      context: ..
      dockerfile: docker/Dockerfile
    ports:
      - "127.0.0.1:${ANNOGRAPH_PORT:-8000}:8000"
    # A variable without a value is taken from your shell, or left unset.
    environment:
      ANNOGRAPH_TOKEN:
      ANNOGRAPH_PROTECT_READS:
      ANNOGRAPH_PUBLIC_URL:
      ANNOGRAPH_STORE:
      ANNOGRAPH_STORE_USER:
      ANNOGRAPH_STORE_PASSWORD:
    volumes:
      - data:/data
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    init: true
    restart: unless-stopped
    # Longer than ANNOGRAPH_SHUTDOWN_TIMEOUT, so that running requests can finish.
    stop_grace_period: 45s

volumes:
  data:
