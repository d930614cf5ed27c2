"""The Python client of the service."""

import io
import os
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

import orjson
import urllib3

from perfpoint import analyses
from perfpoint.analyses.references import LocalFiles, may_name_files
from perfpoint.analyses.relinking import with_files
from perfpoint.analyses.schema.objects import Json
from perfpoint.analyses.uncollected import uncollected
from perfpoint.client.calls import Caller, deadline, json_object, time_left
from perfpoint.errors import InvalidInput, JobFailed, ServiceError
from perfpoint.files import File, split_reference
from perfpoint.results.entry import plain
from perfpoint.version import __version__

Folder = str | os.PathLike[str]
Progress = Callable[[float], None]

_UNFINISHED = ("queued", "running")
_JSON = {"Content-Type": "application/json"}
_LONG_POLL = 20  # seconds; under the idle time-out of the usual proxies
_LEAST_POLL = 0.25  # seconds between polls, when a busy service answers without waiting
_PAGE = 500  # items on the first page
_PAGE_BYTES = 16 * 2**20  # on the later ones


class Client:
    """Runs requests on the service at `url`. One client may be shared among threads.

    `api_key` defaults to the variable PERFPOINT_API_KEY. While the service is down or busy each call is
    retried for `patience` seconds, or for a tenth of that if this client has never reached it.
    With `use_proxy` it honours HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY; by default it does so if
    PERFPOINT_USE_PROXY is 1.
    """

    def __init__(
        self, url: str, api_key: str | None = None, *, patience: float = 120, use_proxy: bool | None = None
    ) -> None:
        self.url = _base_url(url)
        self.patience = patience
        headers = {"User-Agent": f"perfpoint/{__version__}"}
        if key := (api_key or os.environ.get("PERFPOINT_API_KEY", "")).strip():
            if not (key.isascii() and key.isprintable()):
                raise InvalidInput("An API key is one line of ASCII text.", "api_key")
            headers["Authorization"] = f"Bearer {key}"
        if use_proxy is None:
            use_proxy = os.environ.get("PERFPOINT_USE_PROXY", "").strip().lower() in ("1", "true", "yes")
        self._caller = Caller(self.url, headers, use_proxy)

    def run(
        self,
        request: Json,
        folder: Folder = ".",
        progress: Progress | None = None,
        *,
        timeout: float | None = None,
    ) -> Json:
        """The result of a request, as from `perfpoint.run`. `progress` is called with the share done.

        If all of it takes over `timeout` seconds this raises `TimeoutError`, and the job goes on.
        """
        with deadline(timeout):
            job = self._submit(request, folder, None, f"wait={int(time_left() > 2)}, return=representation")
            if "result" in job:
                return self._finished(job, progress)["result"]
            with _naming(job["id"]):
                while True:
                    try:
                        return self.result(self._finished(job, progress)["id"])
                    except ServiceError as error:
                        # After a failover of the service's store, a job that had just ended may run again.
                        if error.status != 409:
                            raise
                        job = self.job(job["id"])

    def estimate(self, request: Json, folder: Folder = ".") -> Json:
        """Check a request without running it. Returns its `seconds` of work, or raises `InvalidInput`."""
        return self._json("POST", "/v1/estimates", self._uploaded(request, folder), _JSON)

    def submit(self, request: Json, folder: Folder = ".", *, idempotency_key: str | None = None) -> Json:
        """Upload the files that a request names, relative to `folder`, and queue it. Returns the job.

        Retries never make a second job. Give `idempotency_key` to extend that to a rerun of your program.
        """
        return self._submit(request, folder, idempotency_key, "wait=0")

    def upload(self, path: str | os.PathLike[str]) -> str:
        """Upload one file. Returns the id, which a request may give as `file`."""
        files = LocalFiles(Path())
        return self._upload(files.get(files.gather({"file": os.fspath(path)})["file"]))["id"]

    def job(self, job_id: str) -> Json:
        """The job as it stands."""
        return self._json("GET", _path(job_id))

    def request(self, job_id: str) -> Json:
        """The request of a job, with its defaults filled in."""
        return self._json("GET", f"{_path(job_id)}/request")

    def wait(self, job_id: str, progress: Progress | None = None, *, timeout: float | None = None) -> Json:
        """The job, once it has succeeded. Raises `InvalidInput` or `JobFailed` if it does not.

        After `timeout` seconds this raises `TimeoutError`, and the job goes on.
        """
        with deadline(timeout), _naming(job_id):
            return self._finished(self.job(job_id), progress)

    def result(self, job_id: str, *, offset: int | None = None, limit: int | None = None) -> Json:
        """The result of a job. Of a batch, `offset` and `limit` ask for one page of its `items`."""
        return orjson.loads(self._outcome(job_id, "result" + _query(offset=offset, limit=limit)))

    def items(self, job_id: str) -> Iterator[Json]:
        """The items of a batch in order, fetched a page at a time."""
        offset, limit = 0, _PAGE
        while True:
            body = self._outcome(job_id, "result" + _query(offset=offset, limit=limit))
            with uncollected():
                page = orjson.loads(body).get("items")
            if not page:
                return
            yield from page
            offset, limit = offset + len(page), max(len(page) * _PAGE_BYTES // len(body), 1)

    def report(self, job_id: str) -> str:
        """The result as one self-contained HTML page."""
        return self._outcome(job_id, "report").decode()

    def archive(self, job_id: str, path: str | os.PathLike[str], *, units: str | None = None) -> None:
        """Save a job's request, files, result and report as one ZIP, which `perfpoint rerun` checks."""
        path = Path(path)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:  # a cut download replaces nothing
            partial = Path(folder, path.name)
            with partial.open("wb") as stream, self._explaining(job_id):
                self._caller.call(
                    "GET", f"{_path(job_id)}/archive{_query(units=units)}", stream, self.patience
                )
            partial.replace(path)

    def jobs(self, status: str | None = None) -> Iterator[Json]:
        """The jobs that this key may see, newest first."""
        path: str | None = "/v1/jobs" + _query(status=status)
        while path:
            page = self._json("GET", path)
            yield from page["jobs"]
            following = page.get("links", {}).get("next")
            path = following and f"/v1/jobs?{urlsplit(following).query}"

    def cancel(self, job_id: str) -> Json:
        """Cancel a job, and return it."""
        return self._json("DELETE", _path(job_id))

    def erase(self, job_id: str) -> None:
        """Erase a job that has ended, with its request and its result. Its uploads stay."""
        self._call("DELETE", f"{_path(job_id)}/data")

    def erase_file(self, file_id: str) -> None:
        """Erase an upload, unless a job that has not ended needs it."""
        if not isinstance(file_id, str) or not file_id.strip("."):
            raise InvalidInput("Give the 'id' of an upload.", "file_id")
        self._call("DELETE", f"/v1/files/{quote(split_reference(file_id)[0], safe='')}")

    def _submit(self, request: Json, folder: Folder, idempotency_key: str | None, prefer: str) -> Json:
        key = quote(idempotency_key) if idempotency_key else str(uuid.uuid4())
        headers = _JSON | {"Idempotency-Key": key, "Prefer": prefer}
        return self._json("POST", "/v1/jobs", self._uploaded(request, folder), headers)

    def _uploaded(self, request: Json, folder: Folder) -> bytes:
        """The request's body, once the service has its files."""
        with suppress(TypeError):  # it holds an array or a path
            if not may_name_files(body := orjson.dumps(request)):
                return body
        files = LocalFiles(Path(folder))
        gathered = files.gather(request)
        body = _encoded(gathered)
        uploads = [self._upload(file) for file in {file.id: file for file in files.by_id.values()}.values()]
        if uploads and "reference" not in uploads[0]:  # the service is too old to take a name in a request
            return _encoded(with_files(gathered, {each: file.id for each, file in files.by_id.items()}))
        return body

    def _upload(self, file: File) -> Json:
        headers = {"Content-Type": "application/octet-stream"}
        return self._json("POST", "/v1/files" + _query(name=file.name), file.content, headers)

    def _finished(self, job: Json, progress: Progress | None) -> Json:
        while job["status"] in _UNFINISHED:
            if progress:
                progress(job["progress"])
            asked, prefer = time.monotonic(), {"Prefer": f"wait={1 if progress else _LONG_POLL}"}
            job = self._json("GET", _path(job["id"]), headers=prefer)
            if job["status"] in _UNFINISHED:
                time.sleep(max(0, min(asked + _LEAST_POLL - time.monotonic(), time_left())))
        _raise_if_failed(job)
        if progress:
            progress(1.0)
        return job

    def _outcome(self, job_id: str, resource: str) -> bytes:
        with self._explaining(job_id):
            return self._call("GET", f"{_path(job_id)}/{resource}")

    @contextmanager
    def _explaining(self, job_id: str) -> Iterator[None]:
        try:
            yield
        except ServiceError as error:
            if error.status == 409:  # there is no result: say why, if there never will be
                _raise_if_failed(self.job(job_id))
            raise

    def _json(
        self, method: str, path: str, body: bytes | None = None, headers: dict[str, str] | None = None
    ) -> Json:
        if answer := json_object(self._call(method, path, body, headers)):
            return answer
        raise ServiceError(f"{self.url} does not answer as a perfpoint service. Check the address.")

    def _call(
        self, method: str, path: str, body: bytes | None = None, headers: dict[str, str] | None = None
    ) -> bytes:
        reply = io.BytesIO()
        self._caller.call(method, path, reply, self.patience, body, headers)
        return reply.getvalue()


@contextmanager
def _naming(job_id: str) -> Iterator[None]:
    try:
        yield
    except TimeoutError as error:
        raise TimeoutError(
            f"{error} Job {job_id} is still on the service: wait for it, or cancel it."
        ) from None


def _base_url(url: str) -> str:
    try:
        parts = urllib3.util.parse_url(url)
    except ValueError:
        parts = urllib3.util.Url()
    if parts.scheme not in ("http", "https") or not parts.host or parts.auth or parts.query:
        raise InvalidInput("Give the service's address, such as http://127.0.0.1:8000.", "url")
    return url.rstrip("/")


def _path(job_id: str) -> str:
    if not isinstance(job_id, str) or not job_id.strip("."):
        raise InvalidInput("Give the 'id' of a job.", "job_id")
    return f"/v1/jobs/{quote(job_id, safe='')}"


def _query(**values: Any) -> str:
    given = urlencode({name: value for name, value in values.items() if value is not None}, errors="replace")
    return f"?{given}" if given else ""


def _encoded(request: Any) -> bytes:
    try:
        return orjson.dumps(request, default=plain, option=orjson.OPT_SERIALIZE_NUMPY)
    except TypeError as error:
        analyses.validate(request)  # names the field, if it can
        raise InvalidInput(f"The request cannot be written as JSON: {error}.") from None


def _raise_if_failed(job: Json) -> None:
    if errors := (job.get("error") or {}).get("errors"):
        raise InvalidInput(errors=errors)
    if job["status"] in ("failed", "cancelled"):
        raise JobFailed(job)
