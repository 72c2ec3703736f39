# One image for the CLI, the server and the worker. See docs/install.md.
FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit
COPY . .
RUN npm pack
WORKDIR /opt/rendercrawl
RUN tar -xzf /source/rendercrawl-*.tgz --strip-components=1 \
  && cp /source/package-lock.json . \
  && npm ci --omit=dev --ignore-scripts --no-audit

FROM node:24-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends \
    ca-certificates chromium-headless-shell tini \
    fonts-liberation fonts-noto-cjk fonts-noto-color-emoji fonts-noto-core \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/rendercrawl /opt/rendercrawl
RUN ln -s /opt/rendercrawl/bin/run.js /usr/local/bin/rendercrawl \
  && install -d -o node -g node /data
# The user "node", by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /data
ENV PORT=8080
EXPOSE 8080
# tini passes signals on, and reaps the processes that a browser leaves behind.
ENTRYPOINT ["tini", "--", "rendercrawl"]
CMD ["serve", "--host", "0.0.0.0"]
