#!lua flags=no-writes
-- The counters, and the state of each queue.

local queues = {}
for _, queue in ipairs(given.queues) do
    local oldest = call('ZRANGE', key('waiting', queue), 0, 0, 'WITHSCORES')
    queues[queue] = {
        unfinished_parts = call('ZCARD', key('due', queue)),
        running_parts = call('ZCOUNT', key('due', queue), '-inf', '(+inf'),
        oldest_wait_seconds = oldest[2] and math.max(0, now - oldest[2]) or 0,
        workers = call('ZCOUNT', key('workers', queue), now - given.lease, '+inf'),
    }
end
return cjson.encode({queues = queues, counters = hash(key('metrics')) or {}})
