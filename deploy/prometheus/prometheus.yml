global:
  # A run waits 1.5 s for a scraper before it goes ahead at full speed.
  scrape_interval: 1s
  scrape_timeout: 1s

scrape_configs:
  - job_name: starling
    file_sd_configs:
      - files: [targets.yml]
