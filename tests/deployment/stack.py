"""Containers run as local processes: only their ports, host names and mount points are changed."""

import os
import re
import socket
import subprocess
from contextlib import ExitStack

import urllib3

from tests.service.running import until

PORTS = ("6379", "8000", "9090")
# Where a host name may stand. A name that no container has is left as it is, and then fails.
_HOST = r'(?<=[@"])({})(?=:\d)'


class Stack(ExitStack):
    def __init__(self, containers, folder):
        super().__init__()
        self.containers, self.folder = {each.name: each for each in containers}, folder
        self.processes = {}
        with ExitStack() as held:
            sockets = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in PORTS]
            self.ports = {port: each.getsockname()[1] for port, each in zip(PORTS, sockets, strict=True)}

    def url(self, port):
        return f"http://127.0.0.1:{self.ports[port]}"

    def start(self, *names):
        names = names or self.containers
        for container in map(self.containers.get, names):
            self._mount(container)
            for command in container.first:
                assert self.execute(container, command).wait() == 0, self.log(container.name)
            process = self.processes[container.name] = self.execute(container, container.command)
            self.callback(self._end, process)
        for name in names:
            until(lambda name=name: self._healthy(self.containers[name]))
        return self

    def stop(self, name):
        """SIGTERM, and the exit status within the grace period."""
        self.processes[name].terminate()
        return self.processes[name].wait(self.containers[name].grace)

    def execute(self, container, command):
        """HOME and the working folder stand for the read-only root: see `strays`."""
        root = self.folder / container.name / "root"
        environment = {name: self._local(container, value) for name, value in container.environment.items()}
        environment |= {"PATH": os.environ["PATH"], "HOME": str(root)}
        with (root.parent / "log").open("ab") as log:
            words = [self._local(container, word) for word in command]
            return subprocess.Popen(words, env=environment, cwd=root, stdout=log, stderr=log)

    def strays(self):
        return list(self.folder.glob("*/root/*"))

    def log(self, name):
        return (self.folder / name / "log").read_text()

    def _mount(self, container):
        home = self.folder / container.name
        for folder in ("/root", *container.folders):
            (home / folder[1:]).mkdir(parents=True, exist_ok=True)
        for path, text in container.files.items():
            (home / path[1:]).parent.mkdir(parents=True, exist_ok=True)
            (home / path[1:]).write_text(self._local(container, text))

    def _local(self, container, text):
        text = re.sub(_HOST.format("|".join(self.containers)), "127.0.0.1", text)
        text = re.sub(rf"\b({'|'.join(PORTS)})\b", lambda match: str(self.ports[match[0]]), text)
        text = text.replace(
            "--web.listen-address=0.0.0.0", "--web.listen-address=127.0.0.1"
        )  # it has no keys
        mounts = "|".join(map(re.escape, [*container.files, *container.folders]))
        return re.sub(
            rf"(?<![\w/])({mounts})\b", lambda match: f"{self.folder / container.name}{match[0]}", text
        )

    def _healthy(self, container):
        assert self.processes[container.name].poll() is None, self.log(container.name)
        return all(self.passes(container, probe) for probe in container.probes)

    def passes(self, container, probe):
        try:
            if isinstance(probe, int):
                socket.create_connection(("127.0.0.1", self.ports[str(probe)])).close()
                return True
            if isinstance(probe, str):
                return urllib3.request("GET", self._local(container, probe), retries=False).status == 200
        except (OSError, urllib3.exceptions.HTTPError):
            return False
        return self.execute(container, probe).wait() == 0

    @staticmethod
    def _end(process):
        process.terminate()
        try:
            process.wait(60)
        finally:
            process.kill()
