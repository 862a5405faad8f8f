-- wrk asks for one of the first COUNT records at random: wrk -s point.lua URL -- COUNT
local query = "?query=SELECT+%3Fp+%3Fo+%7B+%3Chttp%3A%2F%2Fregistry.example%2Fcollection%2F"
local rest = "%3E+%3Fp+%3Fo+%7D"
local threads, count = 0, 0

function setup(thread)
  threads = threads + 1
  thread:set("number", threads)
end

function init(args)
  count = tonumber(args[1])
  math.randomseed(os.time() * 16 + number)
  wrk.headers["Accept"] = "application/sparql-results+json"
end

function request()
  return wrk.format("GET", wrk.path .. query .. math.random(0, count - 1) .. rest)
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format('{"rate": %f, "median_ms": %f, "p99_ms": %f, "errors": %d}\n',
    summary.requests / summary.duration * 1e6, latency:percentile(50) / 1e3, latency:percentile(99) / 1e3,
    e.connect + e.read + e.write + e.status + e.timeout))
end
