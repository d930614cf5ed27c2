apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: perfpoint-deny-the-rest
spec:
  podSelector: {}
  policyTypes: [Ingress, Egress]
---
# From anywhere: API keys decide who may use it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: perfpoint-to-api
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: api}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 8000}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: perfpoint-to-redis
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: redis}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchExpressions: [{key: app.kubernetes.io/component, operator: In, values: [api, worker]}]
      ports: [{port: 6379}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: perfpoint-from-services
spec:
  podSelector:
    matchExpressions: [{key: app.kubernetes.io/component, operator: In, values: [api, worker]}]
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: redis}
      ports: [{port: 6379}]
    # DNS, wherever the cluster runs it.
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
