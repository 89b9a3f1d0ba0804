apiVersion: 1

providers:
  - name: starling
    type: file
    options:
      path: $STARLING_DASHBOARDS
