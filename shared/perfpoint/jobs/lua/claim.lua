#!lua flags=allow-oom
-- Lease a part: of the owner who has had the least of the workers' time, the run that has waited longest.
-- While the runs that are next in turn are light, up to `most` of them go together.

local TURN_SECONDS = 0.005 -- paid in advance, so that workers who come together serve different owners
local FIELD_BYTES = 2 ^ 16

local function is_short(id, run)
    return run.parts == '1' and call('HSTRLEN', key('run', id, 'data'), 'request') < FIELD_BYTES
end

-- A run that has been claimed before goes alone, so a job that kills its worker takes no other with it twice.
-- So does one with files, since its estimate leaves out reading them.
local function is_light(id, run)
    return run.status == 'queued' and run.engine == given.engine and run.analysis == given.light_analysis
        and tonumber(run.each) <= given.light_ms and is_short(id, run)
        and call('HSTRLEN', key('run', id, 'data'), 'files') == #'{}'
end

local function lease(id, run, since)
    local ready, attempts = key('run', id, 'ready'), key('run', id, 'attempts')
    if run.engine ~= given.engine then
        take_over(id, run, given.engine)
    end
    local part = call('LPOP', ready)
    if call('EXISTS', ready) == 1 then
        call('ZADD', key('waiting', given.queue, run.owner), now, id)
    else
        leave_queue(id, run)
    end
    spend(run, TURN_SECONDS)
    call('ZADD', key('due', given.queue), now + given.lease, id .. ':' .. part)
    call('HSET', attempts, 'token:' .. part, given.token)
    if run.status == 'queued' then
        call('HSET', key('run', id), 'status', 'running', 'started', now)
        observe('queue_wait', given.queue, math.max(0, now - since))
    end

    local answer = {cjson.encode({
        run = id,
        part = tonumber(part),
        attempt = call('HINCRBY', attempts, part, 1),
        parts = not run.unplanned and tonumber(run.parts) or cjson.null,
        owner = run.owner,
        analysis = run.analysis,
        job = call('SRANDMEMBER', key('run', id, 'jobs')),
    })}
    -- A small job's data goes with its claim, which saves the worker a call.
    for _, field in ipairs(is_short(id, run) and {'part:0', 'request', 'files'} or {}) do
        table.insert(answer, field)
        table.insert(answer, call('HGET', key('run', id, 'data'), field))
    end
    return answer
end

local claims = {}
while #claims < given.most do
    local owner = call('ZRANGE', key('turns', given.queue), 0, 0)[1]
    if not owner or (leader(given.queue) or given.engine) ~= given.engine then
        break
    end
    local id, since = unpack(call('ZRANGE', key('waiting', given.queue, owner), 0, 0, 'WITHSCORES'))
    local run = hash(key('run', id))
    local light = is_light(id, run)
    if light or #claims == 0 then
        table.insert(claims, lease(id, run, since))
    end
    if not light then
        break
    end
end
if #claims > 0 then
    wake(given.queue)
end
return claims
