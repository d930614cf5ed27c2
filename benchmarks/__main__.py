"""Run the benchmarks in turn, each in a process of its own, and print docs/benchmarks.md."""

import platform
import subprocess
import sys

from perfpoint import __version__
from perfpoint.cores import usable_cores

ON_RECORDS = ("records", "kernels", "spectra", "backbone", "verification", "building_history", "study")
ORDER = ("solver", "cleaning", *ON_RECORDS, "buildings", "service", "batch")

INTRODUCTION = f"""\
# Benchmarks

perfpoint {__version__} on {usable_cores()} cores ({platform.machine()}), {platform.system()} and Python \
{platform.python_version()}, with nothing else running. Peers come
from PyPI and run in the same process as ours. Times are wall times: the best of several runs, unless a
section says otherwise. The cores are virtual and their host is shared: the same loop has run up to 1.8 times
slower from one minute to the next, so trust the ratios more than the times.

With FEMA P695's 44 far-field records as AT2 files in `DIR`, this writes the page again.
`python -m benchmarks.NAME` prints one section.

```sh
pip install -e '.[test]' -r benchmarks/requirements.txt -c constraints.txt
python -m benchmarks --records DIR > docs/benchmarks.md
```
"""

LIMITS = """\
## What limits the speed

- The static solver is plain NumPy, so that each formula is written once and the command starts quickly. A
  structure takes about 110 trials. A single curve gains nothing from a block, and pays for more calls: it
  takes two to three times as long as in version 1.0.0, a few milliseconds.
- A batch item adds the sensitivities, the multipliers and its JSON, which together cost more than its points.
- An inventory's curves and limits are built by columns. The solver takes about a fifth of its time, each
  building's verdict and summary a third, and the CSV, which one process writes, a fifth. Memory holds the
  file's bytes and one task: it grows by little more than the file's size.
- Sending a batch is serial: its JSON is parsed, checked for repeated names, cut into tasks and compressed. A
  quarter to a third of that time is the system's, in giving the API fresh memory for four million numbers.
- Small jobs that wait together are solved as a block, so most of their cost is in the API, Redis and the
  client, which here share the workers' cores. Python code takes over twice as long after a switch of process
  as in a loop.
- Half the time of a suite's spectra goes on the kernel, and a fifth on reading the files.
"""

if __name__ == "__main__":
    print(INTRODUCTION, flush=True)
    for name in ORDER:
        flags = sys.argv[1:] if name in ON_RECORDS else []
        subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *flags], check=True)
    print(LIMITS, end="")
