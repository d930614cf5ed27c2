"""The records of `--records`, for the benchmarks that call the kernels directly."""

from pathlib import Path

from benchmarks.common import record_files
from perfpoint.analyses.inputs.records import load_records
from perfpoint.analyses.references import LocalFiles


def records():
    files = LocalFiles(Path())
    return load_records(files.gather([{"file": path} for path in record_files()]), files)[0]
