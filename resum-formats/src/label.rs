//! Text from a user's file, made safe to print.

/// The text on one line, with spaces in place of control characters.
pub(crate) fn one_line(text: &str) -> String {
    text.trim().replace(
        |c: char| {
            c.is_control()
                || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
        },
        " ",
    )
}

/// The start of the text, short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((end, _)) => one_line(&text[..end]) + "...",
        None => one_line(text),
    }
}
