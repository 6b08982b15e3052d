use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::band::{ParametricBand, Shape, Width};
use super::*;

/// Projects store this form, so it must stay readable.
const STORED: &str = "Preamp: -6.5 dB
Filter 1: ON LSC Fc 105 Hz Gain 5.5 dB Q 0.7
Filter 2: ON PK Fc 2500 Hz Gain -3 dB Q 1.41
";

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
        ("Filter 2: ON LP1 Fc 100 Hz", "type \"LP 1\""),
        ("Filter 2: PK Fc 100 Hz Gain 1 dB Q 1", "must begin like"),
        ("Fliter 2: ON PK Fc 100 Hz Gain 1 dB Q 1", "must begin like"),
        ("Filter 2: ON PK Fc 100 Hz Q 1", "Gain is missing"),
        ("Filter 2: ON PK Fc 100 Hz Gain 1 dB", "Q is missing"),
        ("Filter 2: ON PK Fc 100 Hz Gain 1 dB Q", "number is missing"),
        ("Filter 2: ON PK Fc 100 Hz Gain 1 dB Q 0", "Q is 0"),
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
        "Filter: ON (PK|LS|HSC|LP|HPQ|BP|NO|AP|LS 6dB) Fc {number} Gain -?{small}( Q {small}| BW Oct {small})?"
    );
    prop_oneof![
        6 => proptest::string::string_regex(&filter).unwrap(),
        1 => "Preamp: -?[0-9][.][0-9]{1,3}",
        1 => "Channel: (L|R|all)",
        1 => "(Filter|Preamp|Channel)?[: ]{0,2}(ON |PK |Fc |Q |[0-9.,eE#−]|\\PC){0,12}",
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        cases: 500,
        ..ProptestConfig::default()
    })]

    #[test]
    fn whatever_is_read_is_stable_and_survives_being_stored(
        lines in prop::collection::vec(any_line(), 1..4),
        sample_rate in 8e3..384e3,
    ) {
        let Ok(eq) = HeadphoneEq::parse(lines.join("\n").as_bytes()) else { return Ok(()) };
        prop_assert_eq!(&parse(&eq.to_string()), &eq);
        for band in &eq.chains.left.bands {
            let [_, first, second] = band.biquad(sample_rate).denominator;
            prop_assert!(second.abs() < 1.0 && first.abs() < 1.0 + second, "{band}");
        }
    }
}
