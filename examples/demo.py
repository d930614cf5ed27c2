"""Start the service, solve an example over HTTP, print it, save its report, and stop."""

import subprocess
import sys
import tempfile
from pathlib import Path

PERFPOINT = [sys.executable, "-m", "perfpoint"]
REPORT = Path("demo-report.html")


def solve(url: str) -> None:
    request = subprocess.run([*PERFPOINT, "example", "verify"], capture_output=True, check=True).stdout
    print(f"Sending `perfpoint example verify` to {url}\n", flush=True)
    flags = ["--server", url, "--units", "mm-kn", "--report", str(REPORT)]
    subprocess.run([*PERFPOINT, "run", "-", *flags], input=request, check=True)
    print(f"\nThe calculation report is in {REPORT}. To keep working, run .venv/bin/perfpoint serve")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("w+") as log:
        command = [*PERFPOINT, "serve", "--port", "0", "--workers", "1", "--data-dir", f"{folder}/data"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True) as service:
            try:
                ready = service.stdout.readline() if service.stdout else ""  # "perfpoint is ready at URL"
                if not ready:
                    sys.exit(f"The service did not start.\n{Path(log.name).read_text()}")
                solve(ready.split()[-1])
            finally:
                service.terminate()


if __name__ == "__main__":
    main()
