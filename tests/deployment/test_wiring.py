"""What no schema sees: that names, labels, ports and times agree from one object to the next."""

import shutil
import subprocess
import sys
import zipfile
from dataclasses import fields

import pytest
import yaml

from perfpoint.jobs.settings import Settings
from tests.deployment import manifests
from tests.deployment.manifests import ROOT, of_kind, pods

pytestmark = pytest.mark.deployment

API, REDIS = "perfpoint-api", "perfpoint-redis"
WORKERS = {"perfpoint-worker-small", "perfpoint-worker-large"}


def matches(selector, labels):
    terms = selector.get("matchExpressions", [])
    assert all(term["operator"] == "In" for term in terms)
    listed = all(labels.get(term["key"]) in term["values"] for term in terms)
    return listed and selector.get("matchLabels", {}).items() <= labels.items()


def selected(selector):
    return {name for name, pod in pods("base").items() if matches(selector, pod["metadata"]["labels"])}


def test_each_selector_picks_its_own_pods():
    for name, each in of_kind("base", "Deployment", "StatefulSet").items():
        assert selected(each["spec"]["selector"]) == {name}
    assert selected(of_kind("base", "PodDisruptionBudget")[API]["spec"]["selector"]) == {API}
    for name, service in of_kind("base", "Service").items():
        assert selected({"matchLabels": service["spec"]["selector"]}) == {name}
        (port,) = service["spec"]["ports"]
        assert port["targetPort"] == pods("base")[name]["spec"]["containers"][0]["ports"][0]["name"]


def test_the_monitor_finds_the_api():
    monitor = of_kind("monitoring", "ServiceMonitor")[API]["spec"]
    services = of_kind("base", "Service").values()
    (service,) = (each for each in services if matches(monitor["selector"], each["metadata"]["labels"]))
    assert service["metadata"]["name"] == API  # the `job` of the rules
    assert monitor["endpoints"][0]["port"] == service["spec"]["ports"][0]["name"]


def allowed(pod, direction, port):
    """The pods that the policies let `pod` hear from or call on a port; "anyone" if a rule names none."""
    peers = set()
    for policy in of_kind("base", "NetworkPolicy").values():
        for rule in (
            policy["spec"].get(direction, []) if pod in selected(policy["spec"]["podSelector"]) else []
        ):
            if port in [each["port"] for each in rule["ports"]]:
                named = rule.get("from") or rule.get("to")
                peers |= {p for peer in named for p in selected(peer["podSelector"])} if named else {"anyone"}
    return peers


def test_the_network_lets_through_what_is_needed():
    assert allowed(API, "ingress", 8000) == {"anyone"}
    assert allowed(REDIS, "ingress", 6379) == {API, *WORKERS}
    for pod in (API, *WORKERS):
        assert (allowed(pod, "egress", 6379), allowed(pod, "egress", 53)) == ({REDIS}, {"anyone"})


def test_keda_scales_each_deployment_on_its_own_queue():
    scaled = of_kind("keda", "ScaledObject").values()
    assert {each["spec"]["scaleTargetRef"]["name"] for each in scaled} == WORKERS
    for each in scaled:
        (trigger,) = each["spec"]["triggers"]
        worker = of_kind("keda", "Deployment")[each["spec"]["scaleTargetRef"]["name"]]["spec"]
        assert "replicas" not in worker
        assert (
            trigger["metadata"]["listName"].split(":")[-1]
            in worker["template"]["spec"]["containers"][0]["command"]
        )
        assert trigger["metadata"]["address"] == f"{REDIS}.{each['metadata']['namespace']}.svc:6379"
        authentication = of_kind("keda", "TriggerAuthentication")[trigger["authenticationRef"]["name"]]
        assert authentication["spec"]["secretTargetRef"][0]["key"] in manifests.SECRET
    (rule,) = of_kind("keda", "NetworkPolicy")["perfpoint-to-redis"]["spec"]["ingress"]
    assert {"namespaceSelector": {"matchLabels": {"kubernetes.io/metadata.name": "keda"}}} in rule["from"]


def test_every_container_is_restricted_and_has_its_resources():
    for pod in pods("base").values():
        assert pod["spec"]["securityContext"]["runAsUser"] > 0
        for container in pod["spec"]["containers"] + pod["spec"].get("initContainers", []):
            context = container["securityContext"]
            assert (context["readOnlyRootFilesystem"], context["allowPrivilegeEscalation"]) == (True, False)
            assert set(container["resources"]["requests"]) == {"cpu", "memory"}  # the HPA needs them
    user = pods("base")[API]["spec"]["securityContext"]
    assert dict(manifests.dockerfile())["USER"] == "{runAsUser}:{runAsGroup}".format_map(user)
    assert all(service["read_only"] for service in manifests.compose_services().values())


def test_a_pod_has_time_to_drain():
    (api,) = (container for container in manifests.kubernetes() if container.name == API)
    pause = pods("base")[API]["spec"]["containers"][0]["lifecycle"]["preStop"]["sleep"]["seconds"]
    assert pause + Settings.from_environment(api.environment).drain_seconds < api.grace


def test_variables_are_real_settings_and_point_where_one_may_write():
    known = {f"PERFPOINT_{spec.name.upper()}" for spec in fields(Settings)}
    for container in manifests.kubernetes() + manifests.compose():
        assert {name for name in container.environment if name.startswith("PERFPOINT_")} <= known
        paths = (value for value in container.environment.values() if value.startswith("/"))
        assert all(path.startswith(tuple(container.folders)) for path in paths)


@pytest.mark.parametrize("given", ["REDIS_PASSWORD", "PERFPOINT_API_KEYS"])
def test_compose_has_no_default_secret(given):
    assert "is missing a value" in manifests.compose_config(**{given: "x"}).stderr


def test_grafana_is_given_its_files():
    grafana = manifests.compose_services()["grafana"]
    mounted = {each["target"]: each["source"] for each in grafana["volumes"] if each["type"] == "bind"}
    assert mounted[grafana["environment"]["GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"]].endswith(
        "dashboard.json"
    )
    assert all((ROOT / source).is_file() for source in mounted.values())


def test_the_alerts_fire_when_they_should(tmp_path):
    (tmp_path / "rules.yaml").write_text(yaml.safe_dump(manifests.alert_rules()))
    shutil.copy(ROOT / "tests/deployment/alerts.yaml", tmp_path)
    subprocess.run(["promtool", "test", "rules", "alerts.yaml"], cwd=tmp_path, check=True)


def test_the_wheel_builds_from_what_the_dockerfile_copies(tmp_path):
    sent = (ROOT / ".dockerignore").read_text().split()
    for instruction, arguments in manifests.dockerfile():
        for name in arguments.split()[:-1] if instruction == "COPY" and "--from" not in arguments else []:
            assert f"!{name}" in sent
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, tmp_path / name)
    subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "."], cwd=tmp_path, check=True)
    (wheel,) = tmp_path.glob("*.whl")
    assert {"perfpoint_api/__main__.py", "perfpoint_worker/__main__.py"} < set(
        zipfile.ZipFile(wheel).namelist()
    )
