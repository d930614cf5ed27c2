"""Check the KEDA and Prometheus Operator objects of rendered manifests against their definitions."""

import sys
from importlib import import_module
from pathlib import Path

import yaml

MODELS = {"keda.sh/v1alpha1": "keda.v1alpha1", "monitoring.coreos.com/v1": "prometheus_operator.v1"}

for path in sys.argv[1:]:
    for resource in yaml.safe_load_all(Path(path).read_text()):
        if module := MODELS.get(resource["apiVersion"]):
            model = getattr(import_module(f"cloudcoil.models.{module}"), resource["kind"])
            model.model_validate(resource, extra="forbid")
            print(f"valid: {resource['kind']} {resource['metadata']['name']}")
