FROM python:3.11-slim-bookworm AS build
RUN apt-get update && apt-get install --yes --no-install-recommends g++ make && rm -rf /var/lib/apt/lists/*
RUN pip install --no-cache-dir uv
ENV UV_PROJECT_ENVIRONMENT=/opt/microtransit UV_COMPILE_BYTECODE=1 UV_LINK_MODE=copy UV_PYTHON_DOWNLOADS=never
WORKDIR /source
# The dependencies get a layer of their own, which a change to the source leaves cached.
COPY pyproject.toml uv.lock ./
RUN uv sync --locked --no-dev --no-install-project
COPY . .
RUN uv sync --locked --no-dev --no-editable

FROM python:3.11-slim-bookworm
# osmium, which reads the map, links to it.
RUN apt-get update && apt-get install --yes --no-install-recommends libexpat1 && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home microtransit && install --directory --mode 700 --owner microtransit /data
COPY --from=build /opt/microtransit /opt/microtransit
ENV PATH=/opt/microtransit/bin:$PATH MICROTRANSIT_DATA_DIR=/data
USER 10001
VOLUME /data
EXPOSE 8000
CMD ["microtransit", "serve", "--host", "0.0.0.0", "--port", "8000"]
