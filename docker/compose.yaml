# The gateway on MySQL and RabbitMQ. docs/docker.md shows how to write the .env file that it needs.
name: hookwell

services:
  gateway:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      # MySQL's login without TLS needs the option. Only these three containers are on the network.
      HOOKWELL_DATABASE_URL: mysql://hookwell:${MYSQL_PASSWORD:?see docs/docker.md}@mysql:3306/hookwell?allowPublicKeyRetrieval=true
      HOOKWELL_AMQP_URL: amqp://hookwell:${RABBITMQ_PASSWORD:?see docs/docker.md}@rabbitmq:5672/hookwell
      HOOKWELL_ADMIN_KEY: ${HOOKWELL_ADMIN_KEY:?see docs/docker.md}
      HOOKWELL_ENCRYPTION_KEY: ${HOOKWELL_ENCRYPTION_KEY:?see docs/docker.md}
      HOOKWELL_PUBLIC_URL: ${HOOKWELL_PUBLIC_URL:-http://127.0.0.1:4000}
      HOOKWELL_MANAGEMENT_URL: http://127.0.0.1:15672
      # Passed on only if set.
      HOOKWELL_ALLOW_DESTINATIONS:
    ports:
      - 127.0.0.1:4000:4000
    depends_on:
      mysql:
        condition: service_healthy
      rabbitmq:
        condition: service_healthy
    # Time for calls in flight to finish.
    stop_grace_period: 90s
    restart: unless-stopped

  mysql:
    image: mysql:8.4
    command:
      - --innodb-buffer-pool-size=512M
      - --innodb-redo-log-capacity=256M
      - --max-connections=500
    environment:
      MYSQL_DATABASE: hookwell
      MYSQL_USER: hookwell
      MYSQL_PASSWORD: ${MYSQL_PASSWORD:?see docs/docker.md}
      MYSQL_RANDOM_ROOT_PASSWORD: 'yes'
    volumes:
      - mysql:/var/lib/mysql
    healthcheck:
      # Over TCP, because the image's set-up server answers on the socket before the real one is up.
      test: [CMD, mysqladmin, ping, --host=127.0.0.1, --silent]
      interval: 5s
      start_period: 2m
    stop_grace_period: 90s
    restart: unless-stopped

  rabbitmq:
    image: rabbitmq:4-management
    # The data belongs to the node's name, which contains the host's.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: hookwell
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?see docs/docker.md}
      RABBITMQ_DEFAULT_VHOST: hookwell
    ports:
      - 127.0.0.1:15672:15672
    volumes:
      - rabbitmq:/var/lib/rabbitmq
    healthcheck:
      # Not rabbitmq-diagnostics: run as root during the first start, it writes a cookie the broker cannot read.
      test: [CMD, bash, -c, ': < /dev/tcp/127.0.0.1/5672']
      interval: 5s
      start_period: 2m
    stop_grace_period: 90s
    restart: unless-stopped

volumes:
  mysql:
  rabbitmq:
