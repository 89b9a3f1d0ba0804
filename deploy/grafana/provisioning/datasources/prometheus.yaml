apiVersion: 1

datasources:
  - name: Prometheus
    uid: starling-prometheus
    type: prometheus
    access: proxy
    url: $STARLING_PROMETHEUS
    isDefault: true
    jsonData:
      # The scrape interval, which sets the finest step of a panel.
      timeInterval: 1s
