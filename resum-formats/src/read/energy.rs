//! The centre-of-mass energy in a file's metadata.

/// The energy in GeV, if `key` names it and `value` is one number. The unit may follow either,
/// and is GeV if there is none.
pub(super) fn sqrt_s(key: &str, value: &str) -> Option<f64> {
    let key = key.to_lowercase().replace(|c: char| !c.is_alphanumeric() && c != '√', "");
    let key_unit =
        ["sqrts", "√s", "keywordcmenergies"].iter().find_map(|name| key.strip_prefix(name))?;
    let value = value.trim().trim_matches(['"', '\'']).to_lowercase();
    let digits = value.trim_end_matches(char::is_alphabetic);
    let number: f64 = digits.trim().parse().ok()?;
    let energy = match (key_unit, &value[digits.len()..]) {
        ("" | "gev", "" | "gev") => number,
        ("tev", "" | "tev") | ("", "tev") => number * 1e3,
        ("mev", "" | "mev") | ("", "mev") => number / 1e3,
        _ => return None,
    };
    (energy.is_finite() && energy > 0.0).then_some(energy)
}
