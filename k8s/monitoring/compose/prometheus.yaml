global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [/tmp/rules.yaml]
scrape_configs:
  - job_name: perfpoint-api
    static_configs:
      - targets: ["api:8000"]
