-- Whose turn it is, and which workers are woken for it.

local leaders = {}

-- Of the engines that have workers on a queue, the last to arrive does all the work.
local function leader(queue)
    while not leaders[queue] do
        local engine = call('ZRANGE', key('engines', queue), -1, -1)[1]
        if not engine or call('EXISTS', key('engine', queue, engine)) == 1 then
            leaders[queue] = engine
            break
        end
        call('ZREM', key('engines', queue), engine)
    end
    return leaders[queue]
end

-- Leave Celery a message (its protocol 2, in Kombu's envelope) if work waits. One is enough: the worker that
-- it wakes calls this again. Sent from here it cannot be lost, nor refused by a Redis that is full.
local function wake(queue)
    local engine = call('EXISTS', key('turns', queue)) == 1 and leader(queue)
    local messages = engine and key('wake', queue, engine)
    if messages and call('EXISTS', messages) == 0 then
        local id = queue .. '-' .. clock[1] .. '-' .. clock[2]
        call('LPUSH', messages, cjson.encode({
            body = '[["' .. queue .. '"], {}, {}]',
            ['content-type'] = 'application/json',
            ['content-encoding'] = 'utf-8',
            headers = {task = TASK, id = id},
            properties = {delivery_tag = id, delivery_info = {exchange = '', routing_key = messages}},
        }))
        call('EXPIRE', messages, 60)
    end
end

-- Offer a part to the workers: LPUSH puts it before the run's other parts, RPUSH after them.
local function offer(push, id, run, part)
    call('ZADD', key('due', run.queue), '+inf', id .. ':' .. part)
    if call(push, key('run', id, 'ready'), part) == 1 then
        call('ZADD', key('waiting', run.queue, run.owner), now, id)
        -- An owner joins just behind the one whose turn is next, with neither credit nor debt from before.
        local least = call('ZRANGE', key('turns', run.queue), 0, 0, 'WITHSCORES')[2]
        call('ZADD', key('turns', run.queue), 'NX', least and least + 1e-6 or 0, run.owner)
    end
end

local function leave_queue(id, run)
    local waiting = key('waiting', run.queue, run.owner)
    if call('ZREM', waiting, id) == 1 and call('EXISTS', waiting) == 0 then
        call('ZREM', key('turns', run.queue), run.owner)
    end
end

local function withdraw(id, run, part)
    if call('LREM', key('run', id, 'ready'), 1, part) == 1 and call('EXISTS', key('run', id, 'ready')) == 0 then
        leave_queue(id, run)
    end
end

local function spend(run, seconds)
    call('ZADD', key('turns', run.queue), 'XX', 'INCR', seconds, run.owner)
end

-- The run of the caller's claim, unless the part was finished, cancelled or claimed again since.
-- Its owner pays for its share of the worker's time since the lease was last given or renewed.
local function claimed_run()
    if call('HGET', key('run', given.run, 'attempts'), 'token:' .. given.part) == given.token then
        local run = hash(key('run', given.run))
        local lease_end = call('ZSCORE', key('due', run.queue), given.run .. ':' .. given.part)
        spend(run, math.max(0, now + given.lease - lease_end) / given.among)
        return run
    end
end
