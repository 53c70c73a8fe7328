# From the repository's root: docker build --file docker/Dockerfile --tag hookwell .

# The full image has the compiler that better-sqlite3 needs where it finds no prebuilt binary.
FROM node:22-bookworm AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --include=dev
COPY tsconfig.json ./
COPY scripts scripts
COPY src src
# The console is built from these two.
COPY schema schema
COPY docs/profiles.md docs/
RUN npm run build && npm prune --omit=dev

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN install --directory --owner=node --group=node /data

ENV NODE_ENV=production \
    HOOKWELL_HOST=0.0.0.0 \
    HOOKWELL_PORT=4000 \
    HOOKWELL_DATA_DIR=/data
USER node
EXPOSE 4000
# A certificate would name the public host, so this one call to loopback does not check it.
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["node", "--eval", "process.env.NODE_TLS_REJECT_UNAUTHORIZED = '0'; fetch(`${process.env.HOOKWELL_TLS_CERT_FILE ? 'https' : 'http'}://127.0.0.1:${process.env.HOOKWELL_PORT}/healthz`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]
