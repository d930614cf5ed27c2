#!lua flags=allow-oom
-- Lease the next part of the run that has waited longest. Runs take turns, so none waits for another to end.

local waiting = key('waiting', given.queue)
local first = call('ZPOPMIN', waiting)
if #first == 0 then
    return nil
end
local id = first[1]
local run, ready = hash(key('run', id)), key('run', id, 'ready')
local part = call('LPOP', ready)
if call('EXISTS', ready) == 1 then
    call('ZADD', waiting, now, id)
end
call('ZADD', key('due', given.queue), now + given.lease, id .. ':' .. part)

if run.status == 'queued' then
    call('HSET', key('run', id), 'status', 'running', 'started', now)
    observe('queue_wait', given.queue, math.max(0, now - first[2]))
end
-- During an upgrade the API and a worker may differ. Such a result is given, but never cached.
if run.engine ~= given.engine then
    call('HSET', key('run', id), 'mixed', 1)
end

return cjson.encode({
    wake = needs_waking(given.queue),
    claim = {
        run = id,
        part = tonumber(part),
        attempt = call('HINCRBY', key('run', id, 'attempts'), part, 1),
        parts = tonumber(run.parts),
        owner = run.owner,
        analysis = run.analysis,
        job = call('SRANDMEMBER', key('run', id, 'jobs')),
    },
})
