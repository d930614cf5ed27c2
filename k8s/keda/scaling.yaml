# KEDA's Redis scaler counts the members of a sorted set as it does those of a list. Ours hold the running
# parts too, which Celery's own list leaves out, so a busy worker is never taken for an idle one.
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: perfpoint-redis
spec:
  secretTargetRef:
    - {parameter: password, name: perfpoint, key: redis-password}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: perfpoint-worker-small
spec:
  scaleTargetRef: {name: perfpoint-worker-small}
  minReplicaCount: 1  # a small job must not wait for a pod to start
  maxReplicaCount: 10
  triggers:
    - type: redis
      authenticationRef: {name: perfpoint-redis}
      metadata:
        address: perfpoint-redis.perfpoint.svc:6379  # looked up from KEDA's namespace
        listName: perfpoint:due:small
        listLength: "50"  # parts for each pod
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: perfpoint-worker-large
spec:
  scaleTargetRef: {name: perfpoint-worker-large}
  minReplicaCount: 0
  maxReplicaCount: 50
  pollingInterval: 5  # the longest that a first job goes unnoticed; past one pod, the HPA's own period holds
  triggers:
    - type: redis
      authenticationRef: {name: perfpoint-redis}
      metadata:
        address: perfpoint-redis.perfpoint.svc:6379
        listName: perfpoint:due:large
        listLength: "20"  # fewer would be done before another pod had started
