-- The files of this folder open every script, in order. The keys, each under `perfpoint:`, are:
--
--   format              the version of this layout
--   job:<id>            hash: owner, run, analysis, name, cached, created, cancelled, idempotency, digest
--   jobs:<owner>        sorted set: the owner's jobs, by `sequence`, a counter
--   idempotency:<owner>:<digest>    the id of the job that an Idempotency-Key made
--   cache:<owner>:<digest>          the id of the run, live or succeeded, for a request
--   file:<owner>:<id>   hash: content, name (the first), also (later names), pins (live runs that need it)
--
--   run:<id>            hash: owner, analysis, queue, cache, status, started, finished, error; and of its plan,
--                       engine, parts, done, each (estimated ms a part), unplanned (while it has none)
--   run:<id>:data       hash: request, brief, files, part:<n>, partial:<n>, items:<n>, counts, lengths, result
--   run:<id>:jobs       set: the jobs that wait for it
--   run:<id>:holders    sorted set: all its jobs, by their expiry
--   run:<id>:ready      list: the parts that nobody holds. The merge is numbered after the last part
--   run:<id>:attempts   hash: <n>, a part's claims so far; token:<n>, of the latest; lost:<n>, leases run out
--   run:<id>:ended      stream: a short-lived signal to those who wait
--
--   turns:<queue>            sorted set: the owners with a ready part, by the workers' time that they have had
--   waiting:<queue>:<owner>  sorted set: the owner's runs with a ready part, by the time of their last turn
--   due:<queue>              sorted set: every unfinished `<run>:<n>`, by the end of its lease, or +inf
--   workers:<queue>          sorted set: worker processes, by the time of their last sweep
--   engines:<queue>          sorted set: the workers' engines, by the time of their arrival
--   engine:<queue>:<engine>  present while a worker of that engine sweeps
--   wake:<queue>:<engine>    Celery's list of messages
--
--   unfinished, work, stored    hashes by owner: live jobs, their estimated ms, and bytes
--   sizes, expiries             hash and sorted set, by `<owner> <key>`: what makes up `stored`, and until when
--   metrics                     hash: counters and histograms
--
-- Nothing of a live run has an expiry. Times are seconds on Redis's clock, the only one that all share.
-- No script is flagged `no-writes`, so a primary that has become a replica refuses to give stale answers.

local call, given = redis.call, cjson.decode(ARGV[1])

local function key(...)
    return 'perfpoint:' .. table.concat({...}, ':')
end

local stored_format = call('GET', key('format'))
if stored_format and stored_format ~= FORMAT and not given.upgrading then
    return redis.error_reply('FORMAT ' .. stored_format)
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

local function add(name, field, amount)
    return call('HINCRBY', key(name), field, string.format('%d', amount))
end

local function count(...)
    add('metrics', table.concat({...}, ' '), 1)
end

-- WAIT waits for its connection's last write, and a call that is repeated may find nothing left to write.
if given.awaited then
    count('awaited')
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

local function is_live(status)
    return status == 'queued' or status == 'running'
end
