use std::f64::consts::FRAC_1_SQRT_2;

use pinna_meters::fuzz::{damaged, seeded};
use proptest::prelude::*;

use super::band::{ParametricBand, Shape, Width};
use super::*;

/// Projects store this form, so it must stay readable.
const STORED: &str = "Preamp: -6.5 dB
Filter 1: ON LSC Fc 105 Hz Gain 5.5 dB Q 0.7
Filter 2: ON PK Fc 2500 Hz Gain -3 dB Q 1.41
";

const REW_HEADER: &str =
    "Configurable_PEQ\nNumber Enabled Control Type Frequency(Hz) Gain(dB) Q Bandwidth(Hz)\n";

/// Two sliders at work, one at rest and one disabled; then one ear's own, a bank that is off, the
/// bass control and a command.
const PEACE: &str = "[Frequencies]\nFrequency1=105\nFrequency2=2500\nFrequency3=4000\nFrequency10=9000
[Gains]\nGain1=5.5\nGain2=-3\nGain10=8\n;Gain3=9\n[Qualities]\nQuality1=0.7\n[Filters]\nFilter1=14
[Disabled]\nDisabled10=1\n[Frequencies1]\nFrequency1=12.125\n[Gains1]\nGain1=2\n[Qualities1]\nQuality1=6
[Filters1]\nFilter1=9\n[Frequencies2]\nFrequency1=10\n[Gains2]\nGain1=2
[General]\nDescription=4 dB more at 100 Hz\nPreAmp=-6.5\nPreAmp1=-1\nOff2=1\nBass Gain=4\nRouting=
[Speakers]\nSpeakerTargets0=all\nSpeakerTargets1=R\nSpeakerTargets2=L
[Commands]\n1=# Preamp: 3\tFilter: ON NO Fc 50\n[Configuration]\nHotKey";

fn parse(text: &str) -> HeadphoneEq {
    HeadphoneEq::parse(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn only_band(filter: &str) -> ParametricBand {
    parse(&format!("Filter: ON {filter}")).chains.left.bands[0]
}

fn refusal(text: &str) -> String {
    HeadphoneEq::parse(text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn the_stored_form_gives_its_filters() {
    let band = |shape, centre_hz, gain_db, q| ParametricBand {
        shape,
        centre_hz,
        gain_db,
        width: Width::Q(q),
    };
    let chain = EarFilters {
        preamp_db: -6.5,
        bands: vec![band(Shape::LowShelf, 105.0, 5.5, 0.7), band(Shape::Peak, 2500.0, -3.0, 1.41)],
    };
    assert_eq!(parse(STORED).chains, Ears::both(chain));
    assert_eq!(parse(STORED).to_string(), STORED);
}

#[test]
fn ordinary_spellings_give_the_same_filters() {
    for text in [
        "preamp:−6,5dB\rfilter1:on lsc fc105hz gain+5,5db q,7\rFILTER #2: ON PK Q 1,41 Gain -3 Fc 2,5 kHz",
        "Filter Settings file\n\nRoom EQ V5.20\nNotes: Fc by ear\nEqualiser: Generic\nPreamp: -6.50 dB\n\
         Filter  1: ON  LS   Fc   105.000 Hz  Gain 5.5 dB  Q 0.700\nFilter  2: ON  None\n\
         Filter  3: ON  Modal Fc  2,500 Hz  Gain -3.0 dB  Q 1.41  T60 target 300 ms",
        "Device: DAC\n# Preamp: 3 dB\nPreamp: -6 dB # room for the shelf\nPreamp: -0.5 dB\nChannel: L R\n\
         \"Filter\tON\tLSC\tFc\t1.05e2\tHz\tGain\t5.5\tdB\tQ\t0.7\"\nFilter: OFF XYZ\n\
         Filter: ON PEQ Fc 2\u{a0}500 Hz, Gain -3 dB, Q 1.41;",
    ] {
        assert_eq!(parse(text), parse(STORED), "{text}");
    }
}

#[test]
fn what_is_commented_out_or_does_nothing_is_passed_over() {
    let filter = "Filter 3: ON PK Fc 100 Hz Gain 10 dB Q 1";
    let marks = ["//", "// ", ";", " ; ", "#", "% ", "-- ", "'", "REM ", "!", "\"# "];
    let commented =
        marks.into_iter().flat_map(|mark| [filter, "Preamp: 9"].map(|it| mark.to_owned() + it));
    let others = [
        &format!("/* old\n{filter}\n*/ <!-- {filter} -->"),
        "Preamp: 0 dB // was 3 dB /*\nPreamp: 0 ; Gain 3",
        "Device: all\nChannel: all\nDelay: 0 ms\nCopy: L=L R=R\nGraphicEQ: 20 0; 40 0.0\nStage: post-mix",
        "Filter 3: ON PK Fc 0 Hz Gain 0.0 dB Q 0.000\nFilter 4: ON LSC Fc 50 Hz Gain 0 dB Q 0",
        "Room EQ V5.31.3\nDated: 21.10.2026 00:37:16\nHD 650 (2020), take 2\nL+R 48 kHz",
    ];
    for lines in commented.chain(others.map(String::from)) {
        let eq = parse(&format!("{STORED}{lines}"));
        assert!(eq == parse(STORED) && eq.notes().is_empty(), "{lines}: {eq:?}");
    }
}

#[test]
fn nothing_that_looks_like_a_filter_is_passed_over() {
    for line in [
        "Band 1: Peak 1000 Hz 4.0 dB Q 1.0",
        "1 kHz +4 dB",
        "|   1 | LowShelf  |  105 | 0.7  |  1.6 |",
        "1000,4.0,1.0",
        "1000\t4",
        "Glocke 1000 -4.5 1.0",
        "  \"frequency\": 1000,",
        "<band id=\"one\" enabled=\"true\" type=\"bell\" freq=\"1000\" gain=\"4\" q=\"1\"/>",
        "Gain1=4",
        "b0=0.9983,",
    ] {
        let message = refusal(&format!("Preamp: -4.0 dB\n{line}"));
        assert!(message.starts_with("line 2: this looks like a filter"), "{line}: {message}");
    }
}

#[test]
fn what_is_not_taken_as_written_gets_a_note() {
    for (line, filters, note) in [
        ("Filter: ON PK Fc 3000 Hz Gain -2.0 dB Q 0.00", 1, "so 0.001 was taken"),
        ("Filter: ON HPQ Fc 30 Hz Q 0", 1, "so 0.707 was taken"),
        ("Filter: ON PK Fc 0 Hz Gain 3 dB Q 1", 0, "unused row"),
        ("Bass +4 dB", 0, "a remark"),
        ("My own version, with 3 dB more below 100 Hz", 0, "a remark"),
    ] {
        let eq = parse(&format!("Preamp: -4 dB\n{line}"));
        assert_eq!(eq.filter_count(), filters, "{line}");
        assert!(matches!(eq.notes(), [it] if it.starts_with("line 2: ") && it.contains(note)));
    }
}

#[test]
fn room_eq_wizards_spellings_are_equalizer_apos_filters() {
    for (written, row, meant) in [
        (
            "LS Q  Fc 100.0 Hz  Gain 5.00 dB Q 0.707",
            "LS_Q 100.0 5.00 0.707",
            "LSC Fc 100 Gain 5 Q 0.707",
        ),
        (
            "HS Q  Fc 630.0 Hz  Gain -9.0 dB Q 1.100",
            "HS_Q 630.0 -9.0 1.1",
            "HSC Fc 630 Gain -9 Q 1.1",
        ),
        ("LS 6dB Fc 200.0 Hz Gain 3.00 dB", "LS_6dB 200.0 3.00", "LS 6 dB Fc 200 Gain 3"),
        (
            "PK Fc 66.00 Hz Gain -12 dB Q 7.4",
            "PK\t66.00\t-12\t7.40\t8.92",
            "PK Fc 66 Gain -12 Q 7.4",
        ),
        ("LP Q  Fc 80.00 Hz  Q 0.9", "LP_Q\t80.00\t\t0.9", "LPQ Fc 80 Q 0.9"),
        ("HP Q  Fc 80.00 Hz  Q 0.9", "HP_Q 80.00 0.0 0.9", "HPQ Fc 80 Q 0.9"),
        ("Notch Fc 800.0 Hz", "Notch 800.0", "NO Fc 800 Q 30"),
        ("Notch Q  Fc 800.0 Hz  Q 5", "Notch_Q 800.0 5", "NO Fc 800 Q 5"),
        ("All pass  Fc 100.0 Hz  Q 2", "All_pass 100.0 2", "AP Fc 100 Q 2"),
    ] {
        assert_eq!(only_band(written), only_band(meant), "{written}");
        let table =
            format!("{REW_HEADER}1 True Auto {row}\n2 False Manual PK 9 9 9\n3 True Auto None");
        assert_eq!(parse(&table).chains.left.bands, [only_band(meant)], "{row}");
    }
}

#[test]
fn first_order_filters_fall_by_six_decibels_an_octave() {
    for (code, far_hz) in [("LP1", 1000.0), ("HP1", 10.0)] {
        let eq = parse(&format!("Preamp: -1 dB\nFilter  5: ON  {code}      Fc   100.0 Hz"));
        for (hz, expected_db) in [(100.0, -4.01), (far_hz, -21.04)] {
            assert!((eq.level(hz, 96e3).left.0 - expected_db).abs() < 0.01, "{code} at {hz} Hz");
        }
    }
}

#[test]
fn a_peace_preset_gives_the_filters_that_peace_plays() {
    assert_eq!(
        parse(
            "[Frequencies]\nFrequency1=1000\n[Gains]\nGain1=4\n[Qualities]\nQuality1=1\n[General]\nPreAmp=-4"
        ),
        parse("Preamp: -4\nFilter: ON PK Fc 1000 Gain 4 Q 1")
    );
    let expected =
        "Preamp: -6.5\nFilter: ON LSC Fc 105 Gain 5.5 Q 0.7\nFilter: ON PK Fc 2500 Gain -3 Q 1.41
        Channel: R\nPreamp: -1\nFilter: ON HSC 6 dB Fc 12.125e0 Gain 2
        Channel: all\nPreamp: -2\nFilter: ON LS Fc 500 Gain 4\nFilter: ON NO Fc 50";
    assert_eq!(parse(PEACE), parse(expected));
    assert_eq!(
        parse(PEACE).summary(),
        "4 filters and a preamp of -8.5 dB on the left, 5 filters and a preamp of -9.5 dB on the right"
    );
}

#[test]
fn peaces_steep_filters_and_corner_shelves_have_their_textbook_levels() {
    // An octave away, a Butterworth filter of order n has a power of 1 / (1 + 4ⁿ).
    for (kind, q, hz, expected_db) in [
        (10, 8.0, 100.0, -3.01),
        (11, 4.0, 50.0, -24.10),
        (12, 4.0, 200.0, -24.61),
        (13, 6.0, 100.0, -6.02),
        (16, FRAC_1_SQRT_2, 141.25, 6.0),
        (17, FRAC_1_SQRT_2, 70.79, 6.0),
    ] {
        let eq = parse(&format!(
            "[Frequencies]\nFrequency1=100\n[Gains]\nGain1=12\n[Qualities]\nQuality1={q}\n[Filters]\nFilter1={kind}"
        ));
        let level_db = eq.level(hz, 96e3).right.0;
        assert!((level_db - expected_db).abs() < 0.02, "{kind}: {level_db}");
    }
}

#[test]
fn what_a_peace_preset_does_besides_is_refused_by_name() {
    for (lines, cause) in [
        ("[General]\nCrossfeed=0.5", "Crossfeed"),
        ("[General]\nSpatial Balance=-0.2", "Spatial Balance"),
        ("[General]\nRouting=R=1.000*L", "Routing"),
        ("[Speakers]\nSpeakerTargets0=R=L", "Copy"),
        ("[General]\nDelay1=5", "Delay"),
        ("[General]\nGraphicEQ=1", "graphic EQ"),
        ("[Commands]\n0=Preamp: 1\tConvolution: room.wav", "Convolution"),
        ("[Gains]\nGain2=loud", "not a number"),
        ("[Gain]\nGain2=3", "out of place"),
    ] {
        let message = refusal(&format!("[Frequencies]\nFrequency1=100\n[Gains]\nGain1=3\n{lines}"));
        assert!(message.starts_with("line 6: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn utf_16_reads_like_utf_8() {
    let marked = format!("\u{feff}{STORED}");
    let bytes: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(HeadphoneEq::parse(&bytes), Ok(parse(STORED)));
}

#[test]
fn a_channel_line_gives_one_ear_its_own_filters() {
    let eq =
        parse("Preamp: -1\nChannel: R\nPreamp: -2\nFilter: ON HP Fc 20\nChannel: LFE\nPreamp: 9");
    let summary = eq.chains.as_ref().map(|ear| (ear.preamp_db, ear.bands.len()));
    assert_eq!(summary, Ears::new((-1.0, 0), (-3.0, 1)));
}

#[test]
fn grouped_thousands_are_told_from_decimals() {
    for (filter, centre_hz) in [
        ("PK Fc 1.250 Hz Gain 1.0 dB Q 1", 1250.0),
        ("PK Fc 12,500 Hz Gain 1.0 dB Q 1", 12_500.0),
        ("PK Fc 12.500 Hz Gain 1,0 dB Q 1", 12_500.0),
        ("PK Fc 31.250 Hz Gain 1.0 dB Q 1", 31.25),
        ("PK Fc 1.250 kHz Gain 1.0 dB Q 1", 1250.0),
    ] {
        assert_eq!(only_band(filter).centre_hz, centre_hz, "{filter}");
    }
}

#[test]
fn a_shelf_given_by_its_corner_rises_from_there() {
    // At 12 dB an octave, half of 12 dB takes half an octave.
    for (filter, centre_hz) in [
        ("LS 12dB Fc 100 Hz Gain 12 dB", 141.4),
        ("HS 6dB Fc 1000 Hz Gain -12 dB", 500.0),
        ("LSC 12 dB Fc 100 Hz Gain 12 dB", 100.0),
    ] {
        let error = only_band(filter).centre_hz / centre_hz - 1.0;
        assert!(error.abs() < 0.005, "{filter}");
    }
}

#[test]
fn a_faulty_line_is_named_with_its_cause() {
    for (line, cause) in [
        ("Filter 2: ON XY Fc 100 Hz", "unknown filter type \"XY\""),
        ("Filter 2: ON IIR Order 1 Coefficients 1 0 1 0", "type \"IIR\""),
        ("Filter 2: ON LP3 Fc 100 Hz", "type \"LP 3\""),
        ("Filter 2: ON L-T Fc 50.00 Hz Q 1.20 Fp 30 Qp 0.50", "type \"L-T\""),
        ("_Filter 2: ON PK Fc 100 Hz Gain 1 dB Q 1", "may or may not"),
        ("/* Filter 2: ON PK Fc 100 Hz Gain 1 dB Q 1", "never closed"),
        ("Delay: 5 ms", "Delay"),
        ("Copy: L=R R=L", "Copy"),
        ("Filter 2: PK Fc 100 Hz Gain 1 dB Q 1", "must begin like"),
        ("Fliter 2: ON PK Fc 100 Hz Gain 1 dB Q 1", "must begin like"),
        ("Filter 2: ON PK Fc 100 Hz Q 1", "Gain is missing"),
        ("Filter 2: ON PK Fc 100 Hz Gain 1 dB", "Q is missing"),
        ("Filter 2: ON PK Fc 100 Hz Gain 1 dB Q", "number is missing"),
        ("Filter 2: ON PK Fc 100 Hz Gain 1 dB Q -1", "Q is -1"),
        ("Filter 2: ON PK Fc 100 Hz Gain NaN dB Q 1", "not a number"),
        ("Filter 2: ON PK Fc 100 Hz Fc 200 Hz", "Fc is given twice"),
        ("Filter 2: ON PK Fc 12.500 Hz Gain 1.0 dB Q 1", "thousands"),
        ("Filter 2: ON LSC 48 dB Fc 100 Hz Gain 40 dB", "too steep"),
        ("Preamp: loud", "not a number"),
        ("GraphicEQ: 20 -1.0; 21 -1.1", "ParametricEQ.txt"),
        ("Include: other.txt", "Include"),
        ("Channel: middle", "unknown channel"),
    ] {
        let message = refusal(&format!("Preamp: -1 dB\n\n{line}\n"));
        assert!(message.starts_with("line 3: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn what_is_no_usable_eq_is_refused() {
    let filter = "Filter: ON PK Fc 100 Hz Gain 30 dB Q 1\n";
    for (text, cause) in [
        ("", "no Preamp or Filter"),
        ("frequency,raw\n20.00,-3.1\n", "no Preamp or Filter"),
        ("<!DOCTYPE html>\n<td>Preamp: -1 dB</td>", "web page"),
        ("Device: A\nPreamp: -1\nDevice: B\nPreamp: -2", "several devices"),
        (&format!("{filter}- {filter}"), "line 2: the mark"),
        (&"# A long story\n".repeat(100_000), "limit of 1 MB"),
        ("RIFF\x24\x08\0\0WAVEfmt \x10\0\0\0\x01\0\nPreamp: 1", "audio file"),
        (&filter.repeat(3), "boost of 90 dB"),
        (&filter.repeat(129), "at most 128"),
    ] {
        assert!(refusal(text).contains(cause), "{}", refusal(text));
    }
}

/// Lines that are mostly valid, with numbers of every size and precision.
fn any_line() -> impl Strategy<Value = String> {
    let number = "[1-9][0-9]{0,3}([.,][0-9]{1,4})?";
    let small = "[0-9][.,][0-9]{1,4}";
    let filter = format!(
        "Filter: ON (PK|LS|HSC|LP|HPQ|BP|NO|AP|LS 6dB|LS Q|LP1|HP1|Notch|All pass) Fc {number} Gain -?{small}( Q {small}| BW Oct {small})?"
    );
    prop_oneof![
        6 => proptest::string::string_regex(&filter).unwrap(),
        1 => "Preamp: -?[0-9][.][0-9]{1,3}",
        1 => "Channel: (L|R|all)",
        1 => "(Filter|Preamp|Channel)?[: ]{0,2}(ON |PK |Fc |Q |[0-9.,eE#−]|\\PC){0,12}",
    ]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_lines_that_are_read_are_stable_and_survive_being_stored(
        lines in prop::collection::vec(any_line(), 1..4),
        sample_rate in 8e3..384e3,
    ) {
        check_stable_and_storable(lines.join("\n").as_bytes(), sample_rate);
    }

    #[test]
    fn any_damage_gives_an_error_or_a_sound_eq(
        file in damaged(
            [STORED, PEACE, &format!("{REW_HEADER}1 True Auto LS_Q 44.3 -11.0 0.7")].map(Vec::from).into(),
            &[b"\n", b"=", b"0", b"1", b"-", b"e99", b",", b"#", b"/*", b"*/", b" ;", b"\t", b"[", b"\xc3\x9f"],
        )
    ) {
        check_stable_and_storable(&file, 48e3);
    }

    #[test]
    fn any_line_changes_nothing_behind_a_comment_mark(line in any_line(), mark in "(#|//|;) ?") {
        prop_assert_eq!(parse(&format!("{STORED}{mark}{line}")), parse(STORED));
    }

    #[test]
    fn any_sliders_read_the_same_from_peace_as_from_equalizer_apo(
        sliders in prop::collection::vec((25u32..20_000, -9.0..-0.1, 0.1..9.0, 0usize..3), 1..12),
    ) {
        let (mut preset, mut commands) = (String::new(), String::new());
        for (index, (hz, gain, q, kind)) in (1..).zip(sliders) {
            let (number, code) = [(0, "PK"), (14, "LSC"), (15, "HSC")][kind];
            preset += &format!(
                "[Frequencies]\nFrequency{index}={hz}\n[Gains]\nGain{index}={gain}\n\
                 [Qualities]\nQuality{index}={q}\n[Filters]\nFilter{index}={number}\n"
            );
            commands += &format!("Filter: ON {code} Fc {hz} Hz Gain {gain} dB Q {q}\n");
        }
        let [preset, commands] = [preset, commands].map(|text| HeadphoneEq::parse(text.as_bytes()).ok());
        prop_assert_eq!(preset, commands);
    }
}

fn check_stable_and_storable(file: &[u8], sample_rate: f64) {
    let Ok(eq) = HeadphoneEq::parse(file) else { return };
    assert_eq!(parse(&eq.to_string()), eq);
    for band in eq.chains.as_ref().into_iter().flat_map(|chain| &chain.bands) {
        let [_, first, second] = band.biquad(sample_rate).denominator;
        assert!(second.abs() < 1.0 && first.abs() < 1.0 + second, "{band}");
    }
}
