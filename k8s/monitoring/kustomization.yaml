# Apply beside ../base or ../keda. Needs the Prometheus Operator.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: perfpoint

resources:
  - monitor.yaml
  - alerts.yaml

configMapGenerator:
  - name: perfpoint-dashboard
    files: [perfpoint.json=dashboard.json]
    options:
      disableNameSuffixHash: true
      labels: {grafana_dashboard: "1"}  # by which Grafana's sidecar finds it
