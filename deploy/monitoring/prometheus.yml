global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: cointcluster
    authorization: { credentials_file: /tmp/token }
    static_configs:
      - targets: ["silo1:8080", "silo2:8080", "silo3:8080"]
