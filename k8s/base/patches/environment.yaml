# What the API and the workers share: the settings, Redis's address, and somewhere to write.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      terminationGracePeriodSeconds: 30  # over the API's preStop plus PERFPOINT_DRAIN_SECONDS
      securityContext: {runAsUser: 10001, runAsGroup: 10001, fsGroup: 10001}
      containers:
        - name: perfpoint
          envFrom:
            - configMapRef: {name: perfpoint-settings}
          env:
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: perfpoint, key: redis-password}
            - name: REDIS_URL
              value: redis://:$(REDIS_PASSWORD)@perfpoint-redis:6379/0
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: kernels, mountPath: /var/cache/numba}
      volumes:
        - name: tmp
          emptyDir: {sizeLimit: 1Gi}
        - name: kernels
          emptyDir: {sizeLimit: 256Mi}
