-- What every script shares. The keys, each under `perfpoint:`, are:
--
--   format              the version of this layout
--   job:<id>            hash: owner, run, analysis, name, cached, created, cancelled, idempotency, digest
--   jobs:<owner>        sorted set: the owner's jobs, by `sequence`, a counter
--   idempotency:<owner>:<digest>    the id of the job that an Idempotency-Key made
--   cache:<owner>:<digest>          the id of the run, live or succeeded, for a request
--   file:<owner>:<id>   hash: name, content, and pins, the number of live runs that need it
--   run:<id>            hash: owner, analysis, queue, cache, status, parts, done, started, finished, error
--   run:<id>:data       hash: request, brief, files, part:<n>, partial:<n>, items:<n>, counts, result
--   run:<id>:jobs       set: the jobs that wait for it
--   run:<id>:ready      list: the parts that nobody holds. The merge is numbered after the last part
--   run:<id>:attempts   hash: <n>, the number of a part's latest claim; lost:<n>, how many leases ran out
--   run:<id>:ended      stream: a short-lived signal to those who wait
--   waiting:<queue>     sorted set: the runs with a ready part, by the time of their last turn
--   due:<queue>         sorted set: every unfinished `<run>:<n>`, by the end of its lease; +inf if it has none
--   wake:<queue>        Celery's list of messages
--   workers:<queue>     sorted set: worker processes, by the time of their last sweep
--   unfinished          hash: the number of live jobs of each owner
--   metrics             hash: counters and histograms
--
-- Nothing of a live run has an expiry. Times are seconds on Redis's clock, the only one that all share.

local call, given = redis.call, cjson.decode(ARGV[1])

local function key(...)
    return 'perfpoint:' .. table.concat({...}, ':')
end

local stored_format = call('GET', key('format'))
if stored_format and stored_format ~= FORMAT then
    return redis.error_reply('FORMAT The store has format ' .. stored_format .. ', not ' .. FORMAT .. '.')
end

local clock = call('TIME')
local now = clock[1] + clock[2] / 1e6

local function hash(name)
    local flat, fields = call('HGETALL', name), {}
    for i = 1, #flat, 2 do
        fields[flat[i]] = flat[i + 1]
    end
    return #flat > 0 and fields or nil
end

local function count(...)
    call('HINCRBY', key('metrics'), table.concat({...}, ' '), 1)
end

local function observe(name, label, seconds)
    local bucket = 1
    while BUCKETS[bucket] and seconds > BUCKETS[bucket] do
        bucket = bucket + 1
    end
    count(name, label, BUCKETS[bucket] or 'inf')
    call('HINCRBYFLOAT', key('metrics'), name .. ' ' .. label .. ' sum', string.format('%.6f', seconds))
end

-- The stored fields of a job and of its run, if the job is the caller's.
local function describe(id)
    local job = hash(key('job', id))
    local run = job and job.owner == given.owner and hash(key('run', job.run))
    if run then
        job.id, job.expires = id, call('EXPIRETIME', key('job', id))
        job.status = job.cancelled and 'cancelled' or run.status
        return {job = job, run = run}
    end
end

-- One message is enough while work waits: the worker that it wakes asks for the next.
local function needs_waking(queue)
    return call('EXISTS', key('waiting', queue)) == 1 and call('EXISTS', key('wake', queue)) == 0
end

-- Offer a part to the workers: LPUSH puts it before the run's other parts, RPUSH after them.
local function offer(push, id, queue, part)
    call('ZADD', key('due', queue), '+inf', id .. ':' .. part)
    call(push, key('run', id, 'ready'), part)
    call('ZADD', key('waiting', queue), 'NX', now, id)
end

-- The run of the caller's claim, unless the part was finished, cancelled or claimed again since.
local function claimed_run()
    if call('HGET', key('run', given.run, 'attempts'), given.part) == tostring(given.attempt) then
        return hash(key('run', given.run))
    end
end

local function withdraw(id, queue, part)
    if call('LREM', key('run', id, 'ready'), 1, part) == 1 and call('EXISTS', key('run', id, 'ready')) == 0 then
        call('ZREM', key('waiting', queue), id)
    end
end

local function end_job(id, status)
    local job = hash(key('job', id))
    call('EXPIRE', key('job', id), given.job_retention)
    if job.idempotency then
        call('EXPIRE', key('idempotency', job.owner, job.idempotency), given.job_retention)
    end
    call('HINCRBY', key('unfinished'), job.owner, -1)
    count('jobs', job.analysis, status)
end

-- A finished run outlives its jobs and its entry in the cache.
local function retain(id, seconds)
    if call('TTL', key('run', id)) <= seconds then
        call('EXPIRE', key('run', id), seconds + 1)
        call('EXPIRE', key('run', id, 'data'), seconds + 1)
    end
end

local function end_run(id, run, status, error)
    local data, cache = key('run', id, 'data'), key('cache', run.owner, run.cache)
    call('HSET', key('run', id), 'status', status, 'finished', now)
    if error then
        call('HSET', key('run', id), 'error', error)
    end
    for part = 0, tonumber(run.parts) do
        call('ZREM', key('due', run.queue), id .. ':' .. part)
        call('HDEL', data, 'part:' .. part, 'partial:' .. part)
        if status ~= 'succeeded' then
            call('HDEL', data, 'items:' .. part)
        end
    end
    call('HDEL', data, 'brief')
    call('ZREM', key('waiting', run.queue), id)
    for file in pairs(cjson.decode(call('HGET', data, 'files'))) do
        if call('HINCRBY', key('file', run.owner, file), 'pins', -1) <= 0 then
            call('EXPIRE', key('file', run.owner, file), given.file_retention)
        end
    end
    local jobs = call('SMEMBERS', key('run', id, 'jobs'))
    for _, job in ipairs(jobs) do
        end_job(job, status)
    end
    call('DEL', key('run', id, 'jobs'), key('run', id, 'ready'), key('run', id, 'attempts'))

    local cached_for = status == 'succeeded' and not run.mixed and given.cache_retention or 0
    call('EXPIRE', cache, cached_for)
    retain(id, math.max(given.job_retention, cached_for))
    call('XADD', key('run', id, 'ended'), '*', 'status', status)
    call('EXPIRE', key('run', id, 'ended'), 5)
    return jobs
end
