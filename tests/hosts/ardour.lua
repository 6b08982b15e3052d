-- Makes the session for in_ardour.py: one mono track with Pinna on it, its values set and any sweep automated.
local function number(name) return tonumber(os.getenv(name)) end

AudioEngine:set_backend("None (Dummy)", "", "")
local session = assert(create_session(os.getenv("SESSION"), "take", number("RATE")))
local track = session:new_audio_track(
  1, 2, nil, 1, "speech", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true
):front()
-- With strict I/O, a mono track would drop the plugin's right output.
track:set_strict_io(false)

ARDOUR.LuaAPI.list_plugins()
local pinna = ARDOUR.LuaAPI.new_plugin(session, "Pinna", ARDOUR.PluginType.VST3, "")
assert(not pinna:isnil(), "Ardour did not find Pinna")
track:add_processor_by_index(pinna, 0, nil, true)

local function control(index)
  local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
  return pinna:to_automatable():automation_control(parameter, false)
end
local function in_range(index, share)
  local _, _, range = ARDOUR.LuaAPI.plugin_automation(pinna, index)
  return range.lower + tonumber(share) * (range.upper - range.lower)
end

local plugin = pinna:to_insert():plugin(0)
local indices = {}
for index = 0, plugin:parameter_count() - 1 do indices[plugin:parameter_label(index)] = index end
for name, share in os.getenv("VALUES"):gmatch("([^=]+)=([^;]+);") do
  local index = assert(indices[name], name)
  assert(ARDOUR.LuaAPI.set_processor_param(pinna, index, in_range(index, share)), name)
end

local from, to = os.getenv("SWEEP"):match("(%S+) (%S+)")
if from then
  local _, points = ARDOUR.LuaAPI.plugin_automation(pinna, 0)
  points:add(Temporal.timepos_t(0), in_range(0, from), false, false)
  points:add(Temporal.timepos_t(number("FRAMES")), in_range(0, to), false, false)
  control(0):set_automation_state(ARDOUR.AutoState.Play)
end

session:save_state("", false, false, false, false, false)
close_session()
