"""The state of the whole store, for readiness and metrics."""

from dataclasses import dataclass

from perfpoint.jobs.store import QUEUES, Store


@dataclass(frozen=True)
class Census:
    queues: dict[str, dict[str, float]]
    counters: dict[str, float]
    """By a metric's name and its labels' values, joined with spaces."""


@dataclass(frozen=True)
class Memory:
    used: int
    most: int


def take(store: Store) -> Census:
    answer = store.call("census", queues=QUEUES)
    return Census(answer["queues"], {name: float(value) for name, value in answer["counters"].items()})


def memory(store: Store) -> Memory:
    info = store.redis.info("memory")
    return Memory(info["used_memory"], info.get("maxmemory", 0))


def hazards(store: Store) -> list[str]:
    """How this Redis's set-up could lose jobs."""
    info = store.redis.info()
    faults = {
        "Redis 7.0 or later is needed.": int(str(info["redis_version"]).split(".")[0]) < 7,
        "Redis may evict jobs. Set maxmemory-policy to noeviction.": info["maxmemory_policy"] != "noeviction",
        "Redis forgets jobs when it restarts. Set appendonly to yes.": not info.get("aof_enabled"),
    }
    return [message for message, holds in faults.items() if holds]
