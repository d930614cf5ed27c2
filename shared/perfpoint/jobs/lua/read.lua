#!lua flags=no-writes
-- One job of an owner.

local record = describe(given.job)
return record and cjson.encode(record)
