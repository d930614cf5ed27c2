"""The Dockerfile, docker-compose.yml and k8s/, read by their own tools and brought to one form."""

import json
import os
import re
import shlex
import subprocess
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
API_KEY = "a-secret-of-some-length"
SECRET = {"redis-password": "0123456789abcdef", "api-keys": f"firm:{API_KEY}"}


@dataclass
class Container:
    name: str
    command: list
    environment: dict
    folders: list
    """Where it may write."""
    files: dict
    """What is mounted, by path."""
    probes: list
    """Commands, addresses to GET, and port numbers."""
    grace: int
    first: list = field(default_factory=list)
    """Commands that run to their end before it starts."""


@cache
def dockerfile():
    """Each instruction with its arguments."""
    text = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")
    return [tuple(line.split(maxsplit=1)) for line in text.splitlines() if line and not line.startswith("#")]


def image_environment():
    pairs = (pair.split("=", 1) for pair in shlex.split(dict(dockerfile())["ENV"]))
    return {name: value for name, value in pairs if name != "PATH"}


@cache
def rendered(folder):
    output = subprocess.check_output(["kubectl", "kustomize", ROOT / "k8s" / folder])
    return list(yaml.safe_load_all(output))


def of_kind(folder, *kinds):
    return {each["metadata"]["name"]: each for each in rendered(folder) if each["kind"] in kinds}


def pods(folder):
    workloads = of_kind(folder, "Deployment", "StatefulSet")
    return {name: workload["spec"]["template"] for name, workload in workloads.items()}


def kubernetes():
    return [_from_pod(name, pod["spec"]) for name, pod in pods("base").items()]


def _from_pod(name, pod):
    (container,) = pod["containers"]
    maps = {name: each["data"] for name, each in of_kind("base", "ConfigMap").items()}
    environment = image_environment() if container["image"].startswith("perfpoint:") else {}
    for source in container.get("envFrom", []):
        environment |= maps[source["configMapRef"]["name"]]

    def expanded(text):  # a variable sees only those before it
        return re.sub(r"\$\((\w+)\)", lambda match: environment[match[1]], text)

    for variable in container["env"]:
        reference = variable.get("valueFrom", {}).get("secretKeyRef")
        environment[variable["name"]] = SECRET[reference["key"]] if reference else expanded(variable["value"])
    configured = {
        each["name"]: maps[each["configMap"]["name"]] for each in pod["volumes"] if "configMap" in each
    }
    mounts = {each["mountPath"]: configured.get(each["name"], {}) for each in container["volumeMounts"]}
    ports = {port["name"]: port["containerPort"] for port in container.get("ports", [])}
    return Container(
        name,
        [expanded(word) for word in container["command"]],
        environment,
        [path for path, files in mounts.items() if not files],
        {f"{path}/{name}": text for path, files in mounts.items() for name, text in files.items()},
        [_probe(probe, ports) for key, probe in container.items() if key.endswith("Probe")],
        pod["terminationGracePeriodSeconds"],
        [each["command"] for each in pod.get("initContainers", [])],
    )


def _probe(probe, ports):
    if get := probe.get("httpGet"):
        return f"http://127.0.0.1:{ports[get['port']]}{get['path']}"
    return probe["exec"]["command"] if "exec" in probe else ports[probe["tcpSocket"]["port"]]


def compose_config(**variables):
    """Compose's own reading of the file, which needs no engine."""
    options = ["--env-file", os.devnull, "--profile", "monitoring", "config", "--no-env-resolution"]
    command = ["docker-compose", *options, "--format", "json"]
    environment = {"PATH": os.environ["PATH"], **variables}
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, check=False)


@cache
def compose_services():
    done = compose_config(REDIS_PASSWORD=SECRET["redis-password"], PERFPOINT_API_KEYS=SECRET["api-keys"])
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["services"]


def compose():
    """All but Grafana, which Debian does not package."""
    return [_from_service(name, service) for name, service in compose_services().items() if name != "grafana"]


def _from_service(name, service):
    ours, volumes = "build" in service, service.get("volumes", [])
    folders = service["tmpfs"] + [each["target"] for each in volumes if each["type"] == "volume"]
    return Container(
        name,
        (service.get("entrypoint") or []) + service["command"],
        (image_environment() if ours else {}) | service.get("environment", {}),
        folders + (json.loads(dict(dockerfile())["VOLUME"]) if ours else []),
        {each["target"]: Path(each["source"]).read_text() for each in volumes if each["type"] == "bind"},
        [service["healthcheck"]["test"][1:]] if "healthcheck" in service else [],
        30,
    )


def dashboard_queries():
    dashboard = json.loads((ROOT / "k8s/monitoring/dashboard.json").read_text())
    return [target["expr"] for panel in dashboard["panels"] for target in panel["targets"]]


def alert_rules():
    return of_kind("monitoring", "PrometheusRule")["perfpoint"]["spec"]
