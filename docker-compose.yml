# docs/operator/deploy.md explains this file. In short:
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
#   docker compose up --build --detach
#   docker compose exec api microtransit keys create --role dispatcher
name: microtransit

# Each setting comes from .env, and an empty one keeps its default.
x-environment: &environment
  MICROTRANSIT_DATABASE_URL: ${MICROTRANSIT_DATABASE_URL:-postgresql://microtransit@postgres:5432/microtransit}
  MICROTRANSIT_BROKER_URL: ${MICROTRANSIT_BROKER_URL:-redis://redis:6379/0}
  MICROTRANSIT_QUEUE: ${MICROTRANSIT_QUEUE:-}
  MICROTRANSIT_API_PROCESSES: ${MICROTRANSIT_API_PROCESSES:-}
  MICROTRANSIT_SOLVER_THREADS: ${MICROTRANSIT_SOLVER_THREADS:-}
  MICROTRANSIT_LEASE_S: ${MICROTRANSIT_LEASE_S:-}
  MICROTRANSIT_SWEEP_S: ${MICROTRANSIT_SWEEP_S:-}
  MICROTRANSIT_MAX_ATTEMPTS: ${MICROTRANSIT_MAX_ATTEMPTS:-}
  MICROTRANSIT_RATE_LIMIT_PER_S: ${MICROTRANSIT_RATE_LIMIT_PER_S:-}
  MICROTRANSIT_LOG_LEVEL: ${MICROTRANSIT_LOG_LEVEL:-}
  MICROTRANSIT_OSRM_URL: ${MICROTRANSIT_OSRM_URL:-}
  MICROTRANSIT_OSRM_TIME_FACTOR: ${MICROTRANSIT_OSRM_TIME_FACTOR:-}
  MICROTRANSIT_OSRM_SNAP_M: ${MICROTRANSIT_OSRM_SNAP_M:-}
  MICROTRANSIT_OSRM_PROXY: ${MICROTRANSIT_OSRM_PROXY:-}
  MICROTRANSIT_GEOCODER_URL: ${MICROTRANSIT_GEOCODER_URL:-}
  MICROTRANSIT_GEOCODER_PROXY: ${MICROTRANSIT_GEOCODER_PROXY:-}
  MICROTRANSIT_WEBHOOK_PROXY: ${MICROTRANSIT_WEBHOOK_PROXY:-}
  MICROTRANSIT_WEBHOOK_TIMEOUT_S: ${MICROTRANSIT_WEBHOOK_TIMEOUT_S:-}
  MICROTRANSIT_ALLOWED_ORIGINS: ${MICROTRANSIT_ALLOWED_ORIGINS:-}
  MICROTRANSIT_PUBLIC_URL: ${MICROTRANSIT_PUBLIC_URL:-}
  MICROTRANSIT_SESSION_HOURS: ${MICROTRANSIT_SESSION_HOURS:-}
  MICROTRANSIT_OIDC_ISSUER: ${MICROTRANSIT_OIDC_ISSUER:-}
  MICROTRANSIT_OIDC_CLIENT_ID: ${MICROTRANSIT_OIDC_CLIENT_ID:-}
  MICROTRANSIT_OIDC_CLIENT_SECRET: ${MICROTRANSIT_OIDC_CLIENT_SECRET:-}
  FORWARDED_ALLOW_IPS: ${FORWARDED_ALLOW_IPS:-127.0.0.1}
  MICROTRANSIT_TILE_URL: ${MICROTRANSIT_TILE_URL:-}
  MICROTRANSIT_TILE_ATTRIBUTION: ${MICROTRANSIT_TILE_ATTRIBUTION:-}
  MICROTRANSIT_DISTANCE_UNIT: ${MICROTRANSIT_DISTANCE_UNIT:-}
  MICROTRANSIT_CLOCK: ${MICROTRANSIT_CLOCK:-}
  MICROTRANSIT_CURRENCY: ${MICROTRANSIT_CURRENCY:-}
  PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password and put it in .env}

x-microtransit: &microtransit
  build: .
  environment: *environment
  init: true
  read_only: true
  tmpfs: [/tmp]
  volumes: ["data:/data"] # The map, which every API and worker reads.
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 20s
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  postgres:
    image: postgres:17
    # Its own default of 100 is too few for three APIs and two workers. See docs/operator/deploy.md.
    command: [postgres, -c, "max_connections=${POSTGRES_MAX_CONNECTIONS:-200}"]
    environment:
      POSTGRES_USER: microtransit
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password and put it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, microtransit]
      interval: 5s
      retries: 12

  # It holds only the ids of queued runs, which are sent again if they are lost. So it needs no volume.
  redis:
    image: redis:7
    command: [redis-server, --save, "", --appendonly, "no"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, -p, "6379", ping]
      interval: 5s
      retries: 12

  migrate:
    <<: *microtransit
    command: [microtransit, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  api:
    <<: *microtransit
    command: [microtransit, serve, --host, 0.0.0.0, --port, "8000"]
    deploy:
      replicas: ${MICROTRANSIT_APIS:-1}
    # Keys travel in a header: put a proxy that speaks HTTPS in front before you open this to a network.
    ports: ["127.0.0.1:${MICROTRANSIT_PORTS:-8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.build_opener(web.ProxyHandler({})).open('http://127.0.0.1:8000/readyz', timeout=8)"]
      interval: 10s
      timeout: 10s
      start_period: 20s

  worker:
    <<: *microtransit
    command: [microtransit, worker]
    deploy:
      replicas: ${MICROTRANSIT_WORKERS:-2}
    cpu_shares: 128 # Against the others' 1024: when cores are short, riders' lookups go first.
    environment:
      <<: *environment
      MICROTRANSIT_HEARTBEAT_FILE: /tmp/heartbeat
    healthcheck:
      test: [CMD-SHELL, "find /tmp/heartbeat -mmin -1 | grep -q ."]
      interval: 10s
      start_period: 20s

  # Put an OpenStreetMap extract at maps/map.osm.pbf, and MICROTRANSIT_OSRM_URL=http://osrm:5000 in .env.
  osrm:
    profiles: [osrm]
    image: ${OSRM_IMAGE:-ghcr.io/project-osrm/osrm-backend:26.10.0-debian}
    command:
      - sh
      - -ec
      - |
        # One version of OSRM cannot read what another has prepared.
        if [ "$$(cat /data/ready 2>/dev/null)" != "$$(osrm-routed --version)" ] || [ /maps/map.osm.pbf -nt /data/ready ]; then
          rm -f /data/ready
          cp /maps/map.osm.pbf /data/
          osrm-extract -p /opt/car.lua /data/map.osm.pbf
          osrm-contract /data/map.osrm
          osrm-routed --version > /data/ready
        fi
        exec osrm-routed --ip 0.0.0.0 --port 5000 --algorithm ch --verbosity WARNING /data/map.osrm
    environment:
      DISABLE_ACCESS_LOGGING: "1" # Its log would hold every rider's address.
    volumes: ["./maps:/maps:ro", "osrm:/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/5000"]
      interval: 10s
      start_period: 30m

  # It reads the same extract, once. Put MICROTRANSIT_GEOCODER_URL=http://geocoder:8080 in .env.
  geocoder:
    profiles: [geocoder]
    image: ${NOMINATIM_IMAGE:-mediagis/nominatim:5.1}
    environment:
      PBF_PATH: /maps/map.osm.pbf
      FREEZE: "true"
      IMPORT_TIGER_ADDRESSES: ${NOMINATIM_TIGER:-false}
    volumes: ["./maps:/maps:ro", "geocoder:/var/lib/postgresql/16/main"]
    shm_size: 1gb
    logging: { driver: none } # Whatever it logged of its queries would be riders' addresses.
    restart: unless-stopped
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8080"]
      interval: 10s
      start_period: 3h

volumes:
  data:
  postgres:
  osrm:
  geocoder:
