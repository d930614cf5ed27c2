"""The store with a worker's steps taken one at a time, so that a test decides what happens between them."""

import math

import orjson
import redis

from perfpoint.jobs import leases
from perfpoint.jobs.address import Address
from perfpoint.jobs.contents import Result
from perfpoint.jobs.redis_backend import RedisBackend
from perfpoint.jobs.settings import Settings
from perfpoint.jobs.steps import Steps
from perfpoint.jobs.store import QUEUES, Store, key
from perfpoint.jobs.submission import Submission


class Bench:
    def __init__(self, redis_url, **settings):
        self.store = Store(Settings(redis_url=redis_url, **settings))
        self.backend = RedisBackend(self.store)
        self.redis = redis.Redis(connection_pool=Address.parse(redis_url).pool(protocol=2))

    def upload(self, file, owner="anonymous"):
        self.backend.save_file(owner, file)
        return file.id

    def submit(self, request, owner="anonymous", **options):
        most = self.store.settings.max_work_seconds
        return self.backend.submit(Submission.of(self.backend, owner, request, most), **options)

    def job(self, job, owner="anonymous"):
        return self.backend.job(owner, job.id)

    def cancel(self, job, owner="anonymous"):
        return self.backend.cancel(owner, job.id)

    def usage(self, name, owner="anonymous"):
        return self.backend.census().usage[name].get(owner, 0)

    def weight(self, owner="anonymous"):
        """The bytes that an owner's uploads and runs hold, counted afresh."""
        runs = self.redis.keys(key("run", "*", "data"))
        own = [
            name for name in runs if self.redis.hget(name.removesuffix(b":data"), "owner") == owner.encode()
        ]
        hashes = own + self.redis.keys(key("file", owner, "*"))
        return sum(
            len(value)
            for name in hashes
            for field, value in self.redis.hgetall(name).items()
            if field != b"pins"
        )

    def result(self, job, *page):
        result = Result.of(self.backend, job.run)
        return orjson.loads(b"".join(result.json(result.items().page(*page) if page else None)))

    def claim(self):
        return next((claim for queue in QUEUES for claim in leases.claim(self.store, queue)), None)

    def complete(self, claim):
        return leases.commit(self.store, claim, Steps(self.backend).compute(claim), 0.01)

    def drain(self):
        """Do all the work there is. The claims that it took."""
        claims = []
        while claim := self.claim():
            assert self.complete(claim)
            claims.append(claim)
        return claims

    def lose(self, claim):
        """As if the claim's worker had died a lease ago."""
        for queue in QUEUES:
            due, entry = key("due", queue), f"{claim.run}:{claim.part}"
            if self.redis.zscore(due, entry) not in (None, math.inf):
                self.redis.zadd(due, {entry: 0})
            leases.sweep(self.store, queue)
