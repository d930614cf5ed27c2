#!lua
-- Keep a file, or renew it under its latest name. Answers whether it is new.

local file = key('file', given.owner, given.id)
local new = call('HSETNX', file, 'content', ARGV[2]) == 1
call('HSET', file, 'name', given.name)
if tonumber(call('HGET', file, 'pins') or 0) == 0 then
    call('EXPIRE', file, given.file_retention)
end
call('SETNX', key('format'), FORMAT)
return cjson.encode(new)
