//! The rows of Room EQ Wizard's "formatted text" and clipboard.
//!
//! Their columns are Number, Enabled, Control, Type, Frequency, Gain and Q, and then some that
//! follow from those: `1 True Auto PK 2504.0 -12.2 1.27 1972`.

use super::fields;

/// The row as a filter's line, if it is one.
pub(super) fn filter(row: &str) -> Option<String> {
    let row = row.to_uppercase();
    let cells: Vec<&str> = row.split([' ', '\t', ';']).filter(|cell| !cell.is_empty()).collect();
    let [number, enabled @ ("TRUE" | "FALSE"), "AUTO" | "MANUAL", name, ref values @ ..] =
        cells[..]
    else {
        return None;
    };
    number.parse::<u16>().ok()?;
    let name = name.replace('_', " ");
    let mut line = format!("Filter: {} {name}", if enabled == "TRUE" { "ON" } else { "OFF" });
    let tokens = fields::tokens(&name);
    let tokens: Vec<&str> = tokens.iter().map(String::as_str).collect();
    let Ok((_, shape, _)) = fields::kind(&tokens) else {
        return Some(line);
    };
    let mut values = values.iter();
    line.extend(values.next().map(|hz| format!(" Fc {hz}")));
    if shape.has_gain() {
        line.extend(values.next().map(|db| format!(" Gain {db}")));
    }
    // A cell that the type has no use for may be empty or zero.
    let q = values.find(|value| pinna_text::number(value) != Some(0.0));
    line.extend(q.filter(|_| !name.ends_with("DB")).map(|q| format!(" Q {q}")));
    Some(line)
}
