//! Races, printed as the manual's tables.

use anyhow::Result;

use crate::contender::{Contender, Times, race};

/// The names and times of those who ran in one race.
pub(crate) type Column = Vec<(String, Times)>;

pub(crate) fn column(entries: Vec<(String, Contender)>, block: usize) -> Result<Column> {
    let (names, mut contenders): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
    Ok(names.into_iter().zip(race(&mut contenders, block)?).collect())
}

pub(crate) fn print_header(title: &str, headings: &[String]) {
    println!("\n| {title} | {} |\n|---|{}", headings.join(" | "), "---|".repeat(headings.len()));
}

/// Each row against the first, and its own nanoseconds a frame.
pub(crate) fn print(title: &str, columns: Vec<(String, Column)>) {
    let (headings, columns): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
    print_header(&format!("{title} (ns a frame)"), &headings);
    for (row, (name, _)) in columns[0].iter().enumerate() {
        print!("| {name} |");
        for column in &columns {
            let times = &column[row].1;
            print!(" {:.2} ({:.1}) |", times.over(&column[0].1), times.ns_per_frame());
        }
        println!();
    }
}
