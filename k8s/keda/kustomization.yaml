# The base, with the workers scaled on their unfinished parts. Needs KEDA, in the namespace `keda`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: perfpoint

resources:
  - ../base
  - scaling.yaml

patches:
  # Each apply would otherwise undo the autoscaler's choice.
  - target: {kind: Deployment, name: perfpoint-worker-.*}
    patch: |
      - {op: remove, path: /spec/replicas}
  - target: {kind: NetworkPolicy, name: perfpoint-to-redis}
    patch: |
      - op: add
        path: /spec/ingress/0/from/-
        value:
          namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: keda}
