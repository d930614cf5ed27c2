apiVersion: v1
kind: Namespace
metadata:
  name: perfpoint
  labels:
    pod-security.kubernetes.io/enforce: restricted
