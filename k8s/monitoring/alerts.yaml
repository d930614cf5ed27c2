# Metrics read from Redis are the same on every API replica: take their max, never their sum.
# docker-compose.yml takes its rules from all that follows `spec:`, so keep that last.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: perfpoint
spec:
  groups:
    - name: perfpoint
      rules:
        - alert: PerfpointApiDown
          expr: absent(up{job="perfpoint-api"} == 1)
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: No API replica answers.
        - alert: PerfpointRedisDown
          expr: max(perfpoint_redis_up) == 0
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: No API replica reaches Redis, so no job is accepted or computed.
        - alert: PerfpointRedisFilling
          expr: max(perfpoint_redis_used_bytes) / (max(perfpoint_redis_max_bytes) > 0) > 0.7
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: Redis is over 70% full. Raise maxmemory, or shorten the retention.
        - alert: PerfpointNoWorkers
          # Both terms, since a queue with no work may be scaled to no pods.
          expr: max by (queue) (perfpoint_unfinished_parts) > 0 and max by (queue) (perfpoint_workers) == 0
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: The {{ $labels.queue }} queue has work and no worker.
        - alert: PerfpointSmallJobsWaiting
          expr: max(perfpoint_oldest_wait_seconds{queue="small"}) > 30
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: Small jobs wait over 30 s. Add workers to the small queue.
        - alert: PerfpointWorkersDying
          expr: max by (queue) (increase(perfpoint_lost_leases_total[15m])) > 10
          labels: {severity: warning}
          annotations:
            summary: Workers of the {{ $labels.queue }} queue keep dying at work. Look for a memory limit.
        - alert: PerfpointServerErrors
          expr: >-
            sum(rate(perfpoint_http_requests_total{route=~"/v1/.*", status=~"5.."}[5m]))
            / sum(rate(perfpoint_http_requests_total{route=~"/v1/.*"}[5m])) > 0.05
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: Over 5% of API calls get a server error.
