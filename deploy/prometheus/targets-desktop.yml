# Takes the place of targets.yml on Docker Desktop.
- targets: ["host.docker.internal:2112"]
