# A Deployment for each queue, so that a small job never waits behind a large one.
# `--workers` matches the CPU request: left alone, a worker would count the cores of the node.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: perfpoint-worker-small
spec:
  replicas: 2
  selector:
    matchLabels: &small {app.kubernetes.io/component: worker, queue: small}
  template:
    metadata:
      labels: *small
    spec:
      containers:
        - name: perfpoint
          image: perfpoint
          command: [python, -m, perfpoint_worker, small, --workers, "1"]
          resources:
            requests: {cpu: "1", memory: 512Mi}
            limits: {memory: 2Gi}
          startupProbe:
            exec: &small-check
              command: [python, -m, perfpoint_worker, small, --check]
            periodSeconds: 5
            timeoutSeconds: 10
            failureThreshold: 24
          livenessProbe:
            exec: *small-check
            periodSeconds: 30
            timeoutSeconds: 10
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: perfpoint-worker-large
spec:
  replicas: 2
  selector:
    matchLabels: &large {app.kubernetes.io/component: worker, queue: large}
  template:
    metadata:
      labels: *large
    spec:
      containers:
        - name: perfpoint
          image: perfpoint
          command: [python, -m, perfpoint_worker, large, --workers, "2"]
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {memory: 4Gi}
          startupProbe:
            exec: &large-check
              command: [python, -m, perfpoint_worker, large, --check]
            periodSeconds: 5
            timeoutSeconds: 10
            failureThreshold: 24
          livenessProbe:
            exec: *large-check
            periodSeconds: 30
            timeoutSeconds: 10
