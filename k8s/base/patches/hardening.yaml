# Every pod meets the `restricted` Pod Security Standard, and has a read-only root.
- op: add
  path: /spec/template/spec/automountServiceAccountToken
  value: false
# Else a Service named perfpoint-api would put PERFPOINT_API_PORT and the like among our settings.
- op: add
  path: /spec/template/spec/enableServiceLinks
  value: false
- op: add
  path: /spec/template/spec/containers/0/securityContext
  value:
    runAsNonRoot: true
    readOnlyRootFilesystem: true
    allowPrivilegeEscalation: false
    capabilities: {drop: [ALL]}
    seccompProfile: {type: RuntimeDefault}
