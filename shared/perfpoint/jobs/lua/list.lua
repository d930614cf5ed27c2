#!lua flags=no-writes
-- A page of an owner's jobs, newest first. The search for a rare status is bounded, so a page may be short.

local span = given.status and 2000 or given.limit
local before = given.cursor and '(' .. given.cursor or '+inf'
local entries = call('ZRANGE', key('jobs', given.owner), before, '-inf', 'BYSCORE', 'REV',
    'LIMIT', 0, span + 1, 'WITHSCORES')

local records = {}
for i = 1, #entries, 2 do
    if #records == given.limit or i > 2 * span then
        return cjson.encode({records = records, cursor = entries[i - 1]})
    end
    local record = describe(entries[i])
    if record and (not given.status or record.job.status == given.status) then
        table.insert(records, record)
    end
end
return cjson.encode({records = records})
