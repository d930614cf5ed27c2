apiVersion: apps/v1
kind: Deployment
metadata:
  name: perfpoint-api
spec:
  # No `replicas`: each apply would undo the autoscaler's choice.
  selector:
    matchLabels: &api {app.kubernetes.io/component: api}
  strategy:
    rollingUpdate: {maxUnavailable: 0}
  template:
    metadata:
      labels: *api
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: {matchLabels: *api}
      containers:
        - name: perfpoint
          image: perfpoint
          command: [python, -m, perfpoint_api, --host, 0.0.0.0, --port, "8000", --workers, "2"]
          env:
            - name: PERFPOINT_API_KEYS
              valueFrom:
                secretKeyRef: {name: perfpoint, key: api-keys}
          ports:
            - {name: http, containerPort: 8000}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 4Gi}  # a request is parsed whole, and may be 256 MiB
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 60
          # /healthz does not ask Redis: restarting the API would not bring Redis back.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          # Through a short restart of Redis the pods stay in the Service, and answer 503 with Retry-After.
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            preStop:
              sleep: {seconds: 5}  # calls still arrive until every proxy has dropped the pod
---
apiVersion: v1
kind: Service
metadata:
  name: perfpoint-api
  labels: {app.kubernetes.io/component: api}
spec:
  selector: {app.kubernetes.io/component: api}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: perfpoint-api
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: perfpoint-api}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 80}
---
# Workers need no budget, since they hand their work back. One on the lone Redis would block every drain.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: perfpoint-api
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/component: api}
