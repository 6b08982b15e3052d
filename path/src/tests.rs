use pinna_meters::fuzz::{damaged, seeded};
use proptest::prelude::*;

use super::*;

fn path(text: impl AsRef<[u8]>) -> SourcePath {
    let text = text.as_ref();
    let parsed = SourcePath::parse(text, None);
    parsed.unwrap_or_else(|error| panic!("{}\n{error:#}", text.escape_ascii())).0
}

fn position(path: &SourcePath, time_s: f64) -> [f32; 3] {
    let mut params = Params::default();
    path.place(time_s, &mut params);
    [params.azimuth.0, params.elevation.0, params.distance.0]
}

/// Every one goes from 30° R at 0.5 m to 60° L at 2.5 m, between 0.5 and 1.5 s.
const SPELLINGS: &[&str] = &[
    "time,azimuth,distance\n0.5,-30,0.5\n1.5,60,2.5\n",
    "DISTANCE, Time, Azimuth\r\n.5, 0.500, 330\r\n2.5, 1.500, +60",
    "sep=;\nMy path;;\n;;\nTime (s);Azimuth (°);Distance [m]\n0,5;−30;0,5\n;;\n\n1,500;60;2,5\n",
    "Time, azimuth and distance of the fly\n\ntime\tazimuth\tdistance\n0,5\t-30\t0,5\n1,5\t60\t2,5\n",
    "\"time\",\"azimuth\",\"distance\"\n\"0,5\",\"-30\", \"0,5\"\n\"1,5\",\"60\",\"2,5\"\n",
    "t_ms,az/rad,dist in cm\n500,-0.5235988,50\n1500,1.0471976,250\n",
    "time,azimuth,distance\nms,deg,mm\n500,-30,500\n1500,60,2500\n",
    "Time (mm:ss),azimuth,distance\n0:00.5,30° R,50 cm\n00:00:01.5,60 L,2.5m\n",
    ",time,azimuth,distance,\n0,0.5,-30,0.5,\n1,1.5,60,2.5,done\n",
    "# time (s)  azimuth (deg)  distance\n5e-1  -30  0.5\n# 5\" on\n1.5   60   2.5\n",
    "```csv\ntime,azimuth,distance\n０.５,－３０,0.5\n1.5,60,2.5\n```\n",
    "time,azimuth,distance\n# azimuth in degrees, time in s\n0.5,-30,0.5\n1.5,60,2.5\n",
    "| time | azimuth | distance |\n|---|--:|---|\n| 0.5 | -30 | 0.5 |\n| 1.5 | 60 | 2.5 |\n",
    "cue,time,azimuth,distance\n\"in,\nslowly\",0.5,-30,0.5\n12\" single,1.5,60,2.5\n",
    "Timecode (24 fps),Yaw,distance\n00:00:00:12,-30,0.5\n00:00:01:12,60,2.5\n",
    "frame (50 fps) yaw_deg distance\n25 -30 0.5\n75 60 2.5\n",
    "frame,time,tc,yaw,azimuth,pitch,distance\n1,0.5,x,9,-30,440,0.5\n2,1.5,x,9,60,220,2.5\n",
];

#[test]
fn every_spelling_gives_the_same_path() {
    for text in SPELLINGS {
        let path = path(text);
        for (time_s, expected) in
            [(0.0, [-30.0, 0.0, 0.5]), (1.0, [15.0, 0.0, 1.5]), (9.0, [60.0, 0.0, 2.5])]
        {
            let found = position(&path, time_s);
            assert!(
                found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4),
                "{text}\n{found:?}"
            );
        }
    }
}

#[test]
fn the_degree_sign_of_any_code_page_is_understood() {
    // Windows-1252, DOS, Mac Roman, Shift JIS, Korean, and what ASCII makes of it.
    for sign in [&b"\xb0"[..], b"\xf8", b"\xa1", b"\x81\x8b", b"\xa1\xc6", b"?"] {
        let text = [b"Time (s);Elevation (", sign, b")\n0;45", sign].concat();
        assert_eq!(position(&path(text), 0.0)[1], 45.0);
    }
}

#[test]
fn azimuth_takes_the_short_way_and_a_half_turn_goes_as_written() {
    for (from, to, halfway) in
        [(170, -150, -170.0), (350, 30, 10.0), (0, 180, 90.0), (0, -180, -90.0), (90, -90, 0.0)]
    {
        assert_eq!(position(&path(format!("time,azimuth\n0,{from}\n2,{to}")), 1.0)[0], halfway);
    }
}

#[test]
fn x_is_right_y_ahead_and_z_up_and_a_line_between_rows_is_straight() {
    for header in ["time,x,y,z", "t,Right (m),Front (m),Up (m)", "time,pos_x,pos_y,Position Z,yaw"]
    {
        let flight = path(format!("{header}\n0,-3,3,0\n2,3,3,0\n3,0,0,2"));
        let expected =
            [(0.0, [45.0, 0.0, 18_f32.sqrt()]), (1.0, [0.0, 0.0, 3.0]), (3.0, [0.0, 90.0, 2.0])];
        for (time_s, expected) in expected {
            let found = position(&flight, time_s);
            assert!(
                found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4),
                "{header}: {found:?}"
            );
        }
    }
    assert!((position(&path("time,x_cm\n0,100"), 0.0)[0] + 45.0).abs() < 1e-4);
}

#[test]
fn beside_a_polar_column_x_is_ignored_with_a_note() {
    let (path, warnings) = SourcePath::parse(b"time,x (px),azimuth\n0,left,30", None).unwrap();
    assert_eq!(position(&path, 0.0), [30.0, 0.0, 1.0]);
    assert!(warnings[0].contains("Ignoring \"x (px)\""), "{warnings:?}");
}

#[test]
fn a_cycle_in_angles_keeps_to_its_arcs_and_closes_where_it_began() {
    let cycle =
        path("time,azimuth,distance\n10,0,2\n11,120,2\n12,240,2\n13,360,2").cycle().unwrap();
    assert!(cycle.is_closed());
    for time in (0..50_u8).map(|step| f32::from(step) / 100.0) {
        let found = Position::from_cartesian(cycle.at(time));
        assert!(
            (found.azimuth.0 - 360.0 * time).abs() < 0.1 && (found.distance.0 - 2.0).abs() < 1e-3,
            "{found:?}"
        );
    }
}

#[test]
fn a_cycle_that_is_written_reads_back() {
    let drawn = pinna_dsp::MotionPath::default();
    let read = path(write_cycle(&drawn, 1.5)).cycle().unwrap();
    assert_eq!((read.is_closed(), read.points().len()), (true, drawn.points().len()));
    for time in [0.0, 0.37, 0.99] {
        assert!(read.at(time).iter().zip(drawn.at(time)).all(|(a, b)| (a - b).abs() < 1e-4));
    }
}

#[test]
fn a_cycle_needs_some_time_and_not_too_many_points() {
    let refusal = |text: &str| path(text).cycle().unwrap_err().to_string();
    assert!(refusal("time,x\n1,0\n1,2").contains("two different times"));
    let rows: String = (0..10_002).map(|row| format!("{row},{}\n", row % 7)).collect();
    assert!(refusal(&format!("time,x\n{rows}")).contains("2 to 10000 points, and this has 10002"));
}

#[test]
fn two_rows_at_one_time_make_a_jump() {
    let path = path("time,azimuth\n0,10\n1,10\n1,90\n");
    assert_eq!([0.999, 1.0].map(|time_s| position(&path, time_s)[0]), [10.0, 90.0]);
}

#[test]
fn timecode_and_frames_give_the_time_on_the_clock() {
    // An hour of drop-frame timecode has 107,892 frames, and one without has 108,000.
    for (heading, cell, rate, expected_s) in [
        ("time", "00:01:01:00", None, 61.0),
        ("time", "00:00:01:05", Some("25"), 1.2),
        ("Time Code", "01:00:00:00", Some("29.97"), 3603.6),
        ("SMPTE", "01:00:00;00", Some("30000/1001"), 107_892.0 * 1.001 / 30.0),
        ("TC @ 29.97 DF", "00:01:00:02", None, 1800.0 * 1.001 / 30.0),
        ("Frame #", "48", Some("23,98 fps"), 2.002),
        ("time (frames)", "30", Some("60"), 0.5),
    ] {
        let text = format!("{heading},azimuth\n{cell},0");
        let rate = rate.map(|rate| rate.parse().unwrap());
        let (path, _) = SourcePath::parse(text.as_bytes(), rate).unwrap();
        assert!((path.times_s[0] - expected_s).abs() < 1e-9, "{text}: {:?}", path.times_s);
    }
}

#[test]
fn a_path_through_the_head_is_held_at_the_least_distance() {
    let path = path("time,azimuth,distance\n0,90,1\n0.5,90,0\n0.5,-90,0\n1,-90,1\n");
    assert_eq!([0.25, 0.49].map(|time_s| position(&path, time_s)[2]), [0.5, 0.15]);
}

#[test]
fn a_path_that_misses_the_audio_gives_both_spans() {
    let warning = |rows| path(format!("timestamp,azimuth\n{rows}")).timing_warning(2.0);
    for (rows, words) in [
        ("01:00:00.000,0\n01:00:01.000,90", "3600 s to 3601 s"),
        ("1700000000.0,0\n1700000001.0,90", "1700000000 s to 1700000001 s"),
        ("1700000000000,0\n1700000001000,90", "1700000000000 s to 1700000001000 s"),
        ("0,0\n1000,90", "0 s to 1000 s"),
        ("0,0\n5,0\n6,90", "5 s to 6 s"),
        ("-9,0\n-1,90", "-9 s to -1 s"),
    ] {
        let warning = warning(rows).expect(rows);
        assert!(warning.contains(words) && warning.contains("0 s to 2 s"), "{warning}");
    }
    for rows in ["9,30", "0,0\n4,90", "0,0\n0.1,90\n99,90", "1,0\n1,90"] {
        assert_eq!(warning(rows), None);
    }
}

#[test]
fn what_will_not_move_as_it_seems_to_is_warned_of() {
    for (text, words) in [
        ("time,azimuth\n0,0\n4,360", "line 3: The azimuth"),
        ("time,yaw,pitch\n0,0,9", "\"yaw\", \"pitch\" as the source's direction"),
        ("time,distance\n0,1\n1,0", "line 3: The distance of 0 m"),
        ("time,azimuth,elevaton\n0,0,9", "\"elevaton\""),
    ] {
        let (_, warnings) = SourcePath::parse(text.as_bytes(), None).unwrap();
        assert!(warnings.concat().contains(words), "{warnings:?}");
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (text, words) in [
        ("\n \n", "empty"),
        ("Take 1\nZeit;Winkel\n0;10", "line 2: the columns are \"Zeit\", \"Winkel\", but"),
        ("frame,azimuth\n0,0\n25,90", "line 1: \"frame\": frames need their rate"),
        ("time,azimuth\n00:00:01:05,0", "line 2: frames need their rate"),
        ("tc (25 fps),azimuth\n00:00:01:25,0", "line 2: there is no frame 25"),
        ("tc (25 fps),azimuth\n00:00:01;05,0", "line 2: drop-frame"),
        ("0,10\n1,20", "line 1: no header"),
        ("title\ntime,azimuth\n", "line 2: no rows"),
        ("time,az,Azimuth\n0,1,2", "line 1: two columns"),
        ("time (bars),azimuth\n0,1", "line 1: \"time (bars)\": the unit"),
        ("time,distance (in)\n0,1", "line 1: \"distance (in)\": the unit"),
        (
            "title\n\ntime,azimuth\n\n2,0\r\n\r\n1,0",
            "line 7: the time 1 s is out of order, as line 5",
        ),
        ("time,azimuth\n0,5,30", "line 2: the row has more numbers"),
        ("time,azimuth\n0,0\n1", "line 3: the azimuth is missing"),
        ("time,azimuth\n0,NaN", "line 2: the azimuth \"NaN\" is not a number"),
        ("time,azimuth\n0,0\n#WERT!,5", "line 3: the time"),
        ("time,azimuth\n0,30-", "line 2: the azimuth"),
        ("time,elevation\n0,91", "line 2: the elevation \"91\" is out of range"),
        ("time,distance\n0,-1", "line 2: the distance \"-1\" is out of range"),
        ("time (ms),azimuth\n0,0\n\"1,500\",0", "line 3: the time \"1,500\" is ambiguous"),
        ("time;azimuth\n0,5;0\n1.500;0", "line 3: the time \"1.500\" is ambiguous"),
        ("time,azimuth,cue\n0,0,\"in\n1,90,out\n", "line 2: a quotation mark"),
    ] {
        let message = format!("{:#}", SourcePath::parse(text.as_bytes(), None).err().expect(text));
        assert!(message.contains(words), "{message:?} lacks {words:?}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_path_passes_through_its_rows_however_it_was_saved(
        rows in prop::collection::vec((0.01f64..9.0, -179f32..179.0, -90f32..90.0), 1..6),
        (delimiter, mark) in prop::sample::select(&[(",", "."), (";", ","), (";", "."), ("\t", ","), (" ", ".")]),
        line_end in prop::sample::select(&["\n", "\r\n", "\r", "\n\n"]),
        as_utf16: bool,
    ) {
        let times = |index: usize| rows[..=index].iter().map(|row| row.0).sum::<f64>();
        let lines = rows.iter().enumerate().map(|(index, row)| format!("{}|{}|{}", row.2, times(index), row.1));
        let text = ["Elevation|Time|Azimuth".to_owned()].into_iter().chain(lines).collect::<Vec<_>>().join(line_end);
        let text = text.replace('.', mark).replace('|', delimiter);
        let path = if as_utf16 { path(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()) } else { path(text) };
        for (index, row) in rows.iter().enumerate() {
            let [azimuth, elevation, _] = position(&path, times(index));
            prop_assert!((azimuth - row.1).abs() < 1e-3 && (elevation - row.2).abs() < 1e-3);
        }
    }

    #[test]
    fn drop_frame_timecode_counts_every_frame_once(frame in 0u32..200_000) {
        // A tenth minute has 1800 frames, and each of the nine after it 1798.
        let (tens, rest) = (frame / 17_982, frame % 17_982);
        let label = frame + 18 * tens + 2 * (rest.saturating_sub(2) / 1798);
        let [h, m, s, f] = [label / 108_000, label / 1800 % 60, label / 30 % 60, label % 30];
        let path = path(format!("timecode (29.97),yaw\n{h:02}:{m:02}:{s:02};{f:02},0"));
        prop_assert!((path.times_s[0] * 30.0 / 1.001 - f64::from(frame)).abs() < 1e-6);
    }

    #[test]
    fn any_damage_gives_an_error_or_a_finite_path(
        has_rate: bool,
        file in damaged(
            SPELLINGS.iter().map(|text| text.as_bytes().to_vec()).collect(),
            &[b"\n", b"\"", b",", b";", b".", b":", b"#", b"-", b"e99", b"000", b"\xc2\xb0", b"\xef\xbb\xbf", b"time,az\n", b":00", b"(30 fps)", b"frame"],
        )
    ) {
        if let Ok((path, _)) = SourcePath::parse(&file, "29.97".parse().ok().filter(|_| has_rate)) {
            prop_assert!(path.times_s.is_sorted() && !path.times_s.is_empty() && !path.tracks.is_empty());
            for (_, values) in &path.tracks {
                prop_assert!(values.len() == path.times_s.len() && values.iter().all(|value| value.is_finite()));
            }
        }
    }
}
