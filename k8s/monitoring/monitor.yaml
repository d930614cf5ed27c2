# The API exports the metrics of the workers too. The `job` label is the Service's name.
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: perfpoint-api
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: perfpoint, app.kubernetes.io/component: api}
  endpoints:
    - {port: http, path: /metrics, interval: 15s}
