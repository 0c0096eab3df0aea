# The dashboard, a worker for its jobs, and Redis. See docs/reference/hosting.md.
# Settings go in a file named .env beside this one.
x-segdash: &segdash
  build: .
  restart: unless-stopped
  init: true
  env_file:
    - path: .env
      required: false
      # Compose would otherwise expand a $ in a password.
      format: raw
  environment:
    SEGDASH_REDIS_URL: redis://redis:6379/0
  volumes:
    - store:/srv/segdash
  depends_on:
    - redis
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  web:
    <<: *segdash
    # For a proxy on this machine, which adds HTTPS.
    ports:
      - 127.0.0.1:8050:8050

  worker:
    <<: *segdash
    command: celery -A segdash.web.worker worker
    healthcheck:
      disable: true

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # It holds nothing that has to last.
    command: ["redis-server", "--save", "", "--maxmemory", "256mb", "--maxmemory-policy", "volatile-lru"]

volumes:
  store:
