//! A monitor and its sources, in a host that plays and then bounces.

use pinna_dsp::Param;
use pinna_host::Format;
use pinna_hrtf::BuiltIn;

use crate::project::Project;
use crate::support::*;

const EQ: &str = "Preamp: -6 dB\nFilter 1: ON PK Fc 3000 Hz Gain 5 dB Q 1.5\n";

/// A frozen project of a monitor with that EQ, which lends the KEMAR as the listener's ears.
fn monitor_project() -> Project {
    Project(serde_json::from_str(include_str!("../fixtures/state-2-monitor.json")).unwrap())
}

#[test]
fn what_the_listener_hears_stays_out_of_a_bounce_until_it_is_printed() {
    let own = Scene::new(&[(Param::Azimuth, 50.0)]);
    let lent = own.clone().on(BuiltIn::Kemar);
    let fitted = Scene { headphones: Some(EQ), ..lent.clone() };
    for format in Format::ALL {
        let host = Isolated::in_format(format);
        let mut source = Project::empty().open_in(host.library.instantiate().unwrap());
        source.set(Param::Azimuth, 50.0).unwrap();
        let alone = listen(&mut source);
        let mut monitor = monitor_project().open_in(host.library.instantiate().unwrap());
        wait_until_it_sounds_like(&mut source, &lent);
        assert_same(&play(&mut monitor, &lent.listen(), BLOCK, &[]), &fitted.listen());

        for prints in [false, true] {
            monitor.set(Param::Print, prints.into()).unwrap();
            for plugin in [&mut monitor, &mut source] {
                plugin.set_offline(true).unwrap();
            }
            let export = play(&mut monitor, &listen(&mut source), BLOCK, &[]);
            match prints {
                true => assert_same(&export, &fitted.listen()),
                false => assert!(export == alone, "{format:?}"),
            }
            assert_eq!(monitor.latency().unwrap(), 0);
            for plugin in [&mut monitor, &mut source] {
                plugin.set_offline(false).unwrap();
                listen(plugin);
            }
            wait_until_it_sounds_like(&mut source, &lent);
        }
        drop(monitor);
        wait_until_it_sounds_like(&mut source, &own);
    }
}
