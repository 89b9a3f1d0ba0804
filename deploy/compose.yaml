# Prometheus and Grafana for watching starling, at http://127.0.0.1:3000.
#
#   Linux:           docker compose -f deploy/compose.yaml up
#   Docker Desktop:  docker compose -f deploy/compose.yaml up desktop
name: starling

x-prometheus: &prometheus
  image: prom/prometheus:v3.13.2

x-grafana: &grafana
  image: grafana/grafana:13.2.1
  volumes:
    - ./grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro,z
    - ./grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro,z
    - ./grafana/dashboards:/etc/starling/dashboards:ro,z

x-grafana-environment: &grafana-environment
  STARLING_DASHBOARDS: /etc/starling/dashboards
  GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/starling/dashboards/starling.json
  GF_DASHBOARDS_MIN_REFRESH_INTERVAL: 1s
  # Everyone is a viewer, and there is no way to log in with the default password.
  GF_AUTH_ANONYMOUS_ENABLED: "true"
  GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
  GF_AUTH_DISABLE_LOGIN_FORM: "true"
  GF_AUTH_BASIC_ENABLED: "false"
  GF_ANALYTICS_REPORTING_ENABLED: "false"
  GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
  # The Prometheus data source is a plugin. An update at start unloads it first, and if that fails there is none.
  GF_PLUGINS_PREINSTALL_AUTO_UPDATE: "false"

services:
  # On Linux, a container reaches the host's loopback only by sharing the host's network.
  prometheus:
    <<: *prometheus
    network_mode: host
    command:
      - --config.file=/etc/starling/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=127.0.0.1:9090
    volumes:
      - ./prometheus:/etc/starling:ro,z

  # go run ./deploy/native gives this service's environment to a Grafana outside Docker.
  grafana:
    <<: *grafana
    network_mode: host
    depends_on: [prometheus]
    environment:
      <<: *grafana-environment
      GF_SERVER_HTTP_ADDR: 127.0.0.1
      STARLING_PROMETHEUS: http://127.0.0.1:9090

  # Docker Desktop runs containers in a virtual machine, whose name for the host is host.docker.internal.
  desktop-prometheus:
    <<: *prometheus
    profiles: [desktop]
    command:
      - --config.file=/etc/starling/prometheus.yml
      - --storage.tsdb.path=/prometheus
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus/prometheus.yml:/etc/starling/prometheus.yml:ro
      - ./prometheus/targets-desktop.yml:/etc/starling/targets.yml:ro

  desktop:
    <<: *grafana
    profiles: [desktop]
    depends_on: [desktop-prometheus]
    ports: ["127.0.0.1:3000:3000"]
    environment:
      <<: *grafana-environment
      STARLING_PROMETHEUS: http://desktop-prometheus:9090
