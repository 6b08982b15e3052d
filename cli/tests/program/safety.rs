//! Mistakes get a message, and cost no file.

use std::fs;

use crate::folder::Folder;

#[test]
fn a_mistake_in_usage_has_status_two() {
    let folder = Folder::new();
    for arguments in [
        "",
        "render in.wav",
        "render in.wav o.wav --gain 13",
        "render in.wav o.wav --block 0",
        "export-eq --mode fft",
    ] {
        assert_eq!(folder.run(arguments).status, Some(2), "{arguments}");
    }
}

#[test]
fn a_bad_file_is_named_and_the_old_output_is_kept() {
    let folder = Folder::new();
    folder.write("out.wav", "yesterday's");
    folder.write("bad", "<!DOCTYPE html>");
    folder.write("eq.txt", "Preamp: 0 dB\nFilter 1: ON XYZ Fc 100 Hz\n");
    for (flags, words) in [
        ("--hrtf bad", ["bad:", "web page"]),
        ("--hrtf kemer", ["kemer:", "ku100, kemar, average"]),
        ("--path bad", ["bad:", "line 1"]),
        ("--headphone-eq eq.txt", ["eq.txt:", "line 2"]),
    ] {
        folder.assert_fails(&format!("render in.wav out.wav {flags}"), &words);
    }
    assert_eq!(folder.read("out.wav"), b"yesterday's");
}

#[test]
fn a_huge_or_binary_file_is_no_path_and_no_eq() {
    let folder = Folder::new();
    // The holes make these far too large to be read through.
    folder.write("huge.txt", "time,azimuth\n0,0\n".repeat(100_000));
    for name in ["in.wav", "huge.txt"] {
        fs::File::options().write(true).open(folder.path(name)).unwrap().set_len(1 << 29).unwrap();
    }
    folder.write_wav("short.wav", 1, &[0.5]);
    for flag in ["--path", "--headphone-eq"] {
        for (file, words) in [("in.wav", "an audio file"), ("huge.txt", "larger than the limit")] {
            folder.assert_fails(&format!("render short.wav out.wav {flag} {file}"), &[file, words]);
        }
    }
}

#[test]
fn no_input_can_be_rendered_over_under_any_name() {
    let folder = Folder::new();
    let input = folder.read("in.wav");
    folder.write("path.csv", "time,azimuth\n0,0");
    fs::hard_link(folder.path("in.wav"), folder.path("link.wav")).unwrap();
    for output in ["in.wav", "./in.wav", "link.wav", "path.csv"] {
        folder.assert_fails(
            &format!("render in.wav {output} --path path.csv"),
            &[output, "replace an input"],
        );
    }
    assert_eq!(folder.read("in.wav"), input);
}

#[test]
fn an_output_that_cannot_be_made_is_named() {
    let folder = Folder::new();
    folder.assert_fails("render in.wav nowhere/out.wav", &["nowhere", "does not exist"]);
    folder.assert_fails("render in.wav .", &["folder"]);
}

#[test]
fn the_null_device_takes_the_output_and_leaves_no_file() {
    let folder = Folder::new();
    for device in if cfg!(windows) { &["NUL", "nul"][..] } else { &["/dev/null"] } {
        let outcome = folder.run(&format!("render in.wav {device}"));
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    }
    assert_eq!(folder.names(), ["in.wav"]);
}

#[cfg(unix)]
#[test]
fn an_output_that_is_a_link_is_written_through() {
    let folder = Folder::new();
    folder.write("mix.wav", "yesterday's");
    std::os::unix::fs::symlink("mix.wav", folder.path("out.wav")).unwrap();
    folder.render("in.wav", "");
    assert!(folder.path("out.wav").is_symlink() && folder.read("mix.wav").starts_with(b"RIFF"));
}

/// Starts `pinna render` on hours of audio after a shell's `setup`, and sends it `signals`.
#[cfg(unix)]
fn stop_a_render(setup: &str, signals: &[&str]) -> (Option<i32>, Vec<String>) {
    use std::process::{Command, Stdio};

    // With no length in its header the file is read to its end, which a hole puts hours away.
    let folder = Folder::new();
    let mut wav = folder.read("in.wav");
    let size = wav.windows(4).position(|id| id == b"data").unwrap() + 4;
    wav[size..size + 4].fill(0xff);
    folder.write("in.wav", wav);
    fs::File::options().write(true).open(folder.path("in.wav")).unwrap().set_len(1 << 30).unwrap();

    let script = format!("ulimit -c 0; {setup} exec \"$0\" render in.wav out.wav");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_pinna")]).current_dir(folder.path(""));
    let mut child = shell.stderr(Stdio::null()).spawn().unwrap();
    while folder.names() == ["in.wav"] && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    for signal in signals {
        Command::new("sh")
            .arg("-c")
            .arg(format!("kill -{signal} {}", child.id()))
            .status()
            .unwrap();
    }
    (child.wait().unwrap().code(), folder.names())
}

#[cfg(unix)]
#[test]
fn a_render_that_is_stopped_leaves_nothing_behind() {
    for signal in ["TERM", "USR1", "XCPU", "PROF"] {
        assert_eq!(stop_a_render("", &[signal]), (Some(1), vec!["in.wav".into()]), "{signal}");
    }
    for signals in [["HUP", "TERM"], ["QUIT", "TERM"], ["ABRT", "TERM"]] {
        assert_eq!(stop_a_render("", &signals).1, ["in.wav"], "{signals:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_render_that_outgrows_the_limit_on_files_leaves_nothing_behind() {
    assert_eq!(stop_a_render("ulimit -f 64;", &[]), (Some(1), vec!["in.wav".into()]));
}
