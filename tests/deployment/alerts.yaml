# For `promtool test rules`: which alerts fire, in health and in each kind of trouble.
rule_files: [rules.yaml]
tests:
  - name: healthy, with one replica of two down, the large queue scaled to nothing, and no maxmemory
    interval: 1m
    input_series:
      - {series: 'up{job="perfpoint-api", pod="a"}', values: 1x30}
      - {series: 'up{job="perfpoint-api", pod="b"}', values: 0x30}
      - {series: perfpoint_redis_up, values: 1x30}
      - {series: perfpoint_redis_used_bytes, values: 90x30}
      - {series: perfpoint_redis_max_bytes, values: 0x30}
      - {series: 'perfpoint_unfinished_parts{queue="large"}', values: 0x30}
      - {series: 'perfpoint_workers{queue="large"}', values: 0x30}
      - {series: 'perfpoint_oldest_wait_seconds{queue="large"}', values: 900x30}
      - {series: 'perfpoint_http_requests_total{route="/v1/jobs", status="202"}', values: 0+100x30}
      - {series: 'perfpoint_http_requests_total{route="/v1/jobs", status="503"}', values: 0+1x30}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 25m, exp_samples: []}

  - name: in trouble
    interval: 1m
    input_series:
      - {series: 'up{job="perfpoint-api"}', values: 0x30}
      - {series: perfpoint_redis_up, values: 0x30}
      - {series: perfpoint_redis_used_bytes, values: 75x30}
      - {series: perfpoint_redis_max_bytes, values: 100x30}
      - {series: 'perfpoint_unfinished_parts{queue="large"}', values: 3x30}
      - {series: 'perfpoint_workers{queue="large"}', values: 0x30}
      - {series: 'perfpoint_oldest_wait_seconds{queue="small"}', values: 45x30}
      - {series: 'perfpoint_lost_leases_total{queue="large"}', values: 0+1x30}
      - {series: 'perfpoint_http_requests_total{route="/v1/jobs", status="202"}', values: 0+100x30}
      - {series: 'perfpoint_http_requests_total{route="/v1/jobs", status="503"}', values: 0+10x30}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples:
          - {labels: '{alertname="PerfpointApiDown"}', value: 1}
          - {labels: '{alertname="PerfpointRedisDown"}', value: 1}
          - {labels: '{alertname="PerfpointRedisFilling"}', value: 1}
          - {labels: '{alertname="PerfpointNoWorkers"}', value: 1}
          - {labels: '{alertname="PerfpointSmallJobsWaiting"}', value: 1}
          - {labels: '{alertname="PerfpointWorkersDying"}', value: 1}
          - {labels: '{alertname="PerfpointServerErrors"}', value: 1}
