# From the root of the repository: docker build --file deploy/Dockerfile --tag retort .
FROM node:24-bookworm-slim AS base

FROM base AS build
WORKDIR /src
COPY . .
RUN node scripts/setup.js

FROM build AS stage
RUN sh deploy/stage.sh /opt/retort

FROM base
ENV NODE_ENV=production \
    RETORT_HOST=0.0.0.0 \
    PATH=/opt/retort/bin:$PATH
# The files stay root's: a service writes to MongoDB and Kafka, and nowhere else.
COPY --from=stage /opt/retort /opt/retort
WORKDIR /opt/retort
USER 1000:1000
EXPOSE 8888
HEALTHCHECK --interval=10s --timeout=5s --start-period=5m \
    CMD ["node", "--eval", "fetch(`http://127.0.0.1:${process.env.RETORT_PORT || 8888}/health/ready`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["/opt/retort/bin/retort"]
CMD ["--help"]
