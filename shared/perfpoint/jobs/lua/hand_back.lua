#!lua flags=allow-oom
-- Give up a lease, which does not count against the part.

local run = claimed_run()
if run then
    call('HINCRBY', key('run', given.run, 'attempts'), given.part, 1)
    withdraw(given.run, run.queue, given.part)
    offer('LPUSH', given.run, run.queue, given.part)
end
