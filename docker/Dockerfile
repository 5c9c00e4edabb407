# Build from the top of the checkout:  docker build -f docker/Dockerfile -t annograph .
# Any base with Python 3.11 or later as python3, its venv module, and useradd will do.
ARG BASE_IMAGE=python:3.13-slim

FROM ${BASE_IMAGE} AS build
# Optional dependencies, such as "cluster".
ARG EXTRAS=""
WORKDIR /source
COPY . .
# The two secrets are optional: for a package mirror, or a proxy with its own certificate authority.
RUN --mount=type=secret,id=pip-conf --mount=type=secret,id=ca-bundle \
    if [ -s /run/secrets/pip-conf ]; then export PIP_CONFIG_FILE=/run/secrets/pip-conf; fi \
    && if [ -s /run/secrets/ca-bundle ]; then export PIP_CERT=/run/secrets/ca-bundle; fi \
    && python3 -m venv /opt/annograph \
    && /opt/annograph/bin/pip install --quiet --no-cache-dir --disable-pip-version-check \
        --constraint constraints.txt ".${EXTRAS:+[$EXTRAS]}"

FROM ${BASE_IMAGE}
LABEL org.opencontainers.image.title="annograph" \
      org.opencontainers.image.description="Linguistic annotation as RDF: convert, validate, store and query" \
      org.opencontainers.image.licenses="MIT"
RUN useradd --uid 10001 --user-group --create-home --shell /usr/sbin/nologin annograph \
    && install -d -o annograph -g annograph /data /corpus
COPY --from=build /opt/annograph /opt/annograph
ENV PATH=/opt/annograph/bin:/usr/local/bin:/usr/bin:/bin \
    LANG=C.UTF-8 \
    ANNOGRAPH_HOST=0.0.0.0 \
    ANNOGRAPH_PORT=8000 \
    ANNOGRAPH_DATA=/data
# A number, so that an orchestrator can see that it is not root.
USER 10001:10001
WORKDIR /corpus
VOLUME /data
EXPOSE 8000
# http.client, unlike urllib, pays no heed to a proxy in the environment.
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
    CMD ["python3", "-c", "import http.client, os, sys; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['ANNOGRAPH_PORT']), timeout=8); c.request('GET', '/health'); sys.exit(c.getresponse().status != 200)"]
ENTRYPOINT ["annograph"]
CMD ["serve"]
