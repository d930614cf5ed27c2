"""The Flask application, called in this process."""

from functools import cache, partialmethod

from perfpoint.jobs.settings import Settings
from perfpoint_api.app import create_app

_app = cache(create_app)  # describing every schema takes a moment


class Api:
    def __init__(self, redis_url, loopback=True, **settings):
        self.app = _app(Settings(redis_url=redis_url, **settings), loopback=loopback)
        self.context = self.app.extensions["perfpoint"]

    def call(self, method, path, **options):
        return self.app.test_client().open(path, method=method, buffered=True, **options)

    get = partialmethod(call, "GET")
    post = partialmethod(call, "POST")


def problem(reply, status):
    """The body of a reply that must be a problem with this status."""
    assert (reply.status_code, reply.content_type) == (status, "application/problem+json"), reply.text
    assert reply.json["status"] == status
    return reply.json
