-- Every operation of the cache, each one atomic. Times are the server's, in microseconds.
--
-- KEYS: the cache's record, the hash of one key, the index of one shelf
-- ARGV: the operation, a token that is unique to the caller, the shelf, and then
--   look: the lease in milliseconds, or 0 to take none and wait for none
--   fill: the version that `look` or `evict` gave, the entry, the TTL in milliseconds, the bound
local record, hash, index = KEYS[1], KEYS[2], KEYS[3]
local operation, token, shelf = ARGV[1], ARGV[2], ARGV[3]

-- How long an eviction is remembered, in milliseconds.
local MEMORY = 60000

local time = redis.call('TIME')
local now = time[1] * 1000000 + time[2]
-- The time makes it new even when a request is sent twice.
local fresh = token .. '@' .. time[1] .. '.' .. time[2]

if operation == 'clear' then
  redis.call('HSET', record, 'epoch', fresh, 'cleared', now)
  return { fresh, 0 }
end

local function field(name)
  return redis.call('HGET', hash, name)
end

local function is_current(deadline)
  return tonumber(field(deadline) or 0) > now
end

local function keep_for(milliseconds)
  if redis.call('PTTL', hash) < milliseconds then
    redis.call('PEXPIRE', hash, milliseconds)
  end
end

local function release()
  if field('loader:' .. shelf) == token then
    redis.call('HDEL', hash, 'loader:' .. shelf, 'lease:' .. shelf)
  end
end

if operation == 'release' then
  release()
  return 0
end

local epoch, cleared = unpack(redis.call('HMGET', record, 'epoch', 'cleared'))
if not epoch then
  epoch = fresh
  redis.call('HSET', record, 'epoch', epoch)
end

local function reset()
  redis.call('DEL', hash)
  redis.call('HSET', hash, 'epoch', epoch, 'version', fresh)
  keep_for(MEMORY)
end

-- What was written before the cache was last emptied does not count.
if field('epoch') ~= epoch then
  reset()
end

local last_change = math.max(tonumber(field('evicted') or 0), tonumber(cleared or 0))
local quiet = math.max(0, math.min(now - last_change, MEMORY * 1000))

if operation == 'evict' then
  reset()
  redis.call('HSET', hash, 'evicted', now)
  return { fresh, quiet }
end

if operation == 'look' then
  local version, lease = field('version'), tonumber(ARGV[4])
  local entry, loader = field('entry:' .. shelf), field('loader:' .. shelf)
  if entry and is_current('expires:' .. shelf) then
    return { 'hit', entry, version, quiet }
  end
  if lease > 0 then
    if loader and loader ~= token and is_current('lease:' .. shelf) then
      return { 'busy', loader, version, quiet }
    end
    redis.call('HSET', hash, 'loader:' .. shelf, token, 'lease:' .. shelf, now + lease * 1000)
  end
  keep_for(lease + MEMORY)
  return { 'miss', '', version, quiet }
end

-- fill
release()
if field('version') ~= ARGV[4] then
  return 0
end
local ttl, bound = tonumber(ARGV[6]), tonumber(ARGV[7])
redis.call('HSET', hash, 'entry:' .. shelf, ARGV[5], 'expires:' .. shelf, now + ttl * 1000)
keep_for(ttl)

redis.call('ZADD', index, now, hash)
redis.call('PEXPIRE', index, ttl)
for _ = 1, redis.call('ZCARD', index) - bound do
  local oldest = redis.call('ZPOPMIN', index)[1]
  redis.call('HDEL', oldest, 'entry:' .. shelf, 'expires:' .. shelf)
  if redis.call('PTTL', oldest) > MEMORY and redis.call('HLEN', oldest) <= 3 then
    -- Only the epoch, the version and the time of an eviction are left.
    redis.call('PEXPIRE', oldest, MEMORY)
  end
end
return 1
