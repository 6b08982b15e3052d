-- Makes the session for ardour_window.py: ten mono tracks and an instrument, each with Pinna on it.
-- For a WHOLE_MIX the master has one too.
AudioEngine:set_backend("None (Dummy)", "", "")
local session = assert(create_session(os.getenv("SESSION"), "mix", 48000))
local last, normal = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
local whole_mix = os.getenv("WHOLE_MIX") == "True"
ARDOUR.LuaAPI.list_plugins()

local function add_pinna(track, touch)
  track:set_strict_io(false)
  local pinna = ARDOUR.LuaAPI.new_plugin(session, "Pinna", ARDOUR.PluginType.VST3, "")
  assert(not pinna:isnil(), "Ardour did not find Pinna")
  track:add_processor_by_index(pinna, (track:is_master() or track:to_track():to_midi_track():isnil()) and 0 or 1, nil, true)
  for _, index in ipairs(touch and { 0, 2 } or {}) do
    local lane = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
    pinna:to_automatable():automation_control(lane, false):set_automation_state(ARDOUR.AutoState.Touch)
  end
end

for number = 0, 9 do
  add_pinna(session:new_audio_track(1, 2, nil, 1, "T" .. number, last, normal, true):front(), number < 2)
end
if whole_mix then
  add_pinna(session:master_out(), false)
end

local synth = ARDOUR.LuaAPI.new_plugin_info("https://community.ardour.org/node/7596", ARDOUR.PluginType.LV2)
assert(not synth:isnil(), "Ardour did not find its own synthesiser")
local midi, stereo = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
add_pinna(session:new_midi_track(midi, stereo, false, synth, nil, nil, 1, "T10", last, normal, true, false):front(), true)

session:save_state("", false, false, false, false, false)
close_session()
