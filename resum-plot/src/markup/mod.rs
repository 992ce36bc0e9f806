//! The markup of titles and labels.
//!
//! | write | for |
//! |---|---|
//! | `B_T`, `α_s(M_Z)`, `F_{NLL}` | a subscript: one character, or a group in braces |
//! | `α_s^2`, `10^{-3}` | a superscript, which stands above a subscript next to it |
//! | `\_`, `\^`, `\{`, `\}`, `\\` | the character itself |
//! | `\text{my_file.csv}` | upright text in which only a backslash and `}` act. See [`escape`] |
//!
//! Small Greek letters, lone Latin ones and differentials such as `dB` and `dv` are italic. Words
//! are upright. No text is an error: a mark that has nothing to act on is shown as it is.

mod mathtext;
mod parse;

pub use mathtext::to_mathtext;
pub(crate) use parse::{Level, Node, parse};

/// Markup that shows this text as it is, for file names, formulas and whatever else a user wrote.
/// Line breaks and runs of blanks become one space.
///
/// ```
/// use resum_plot::markup::{escape, to_plain};
///
/// let label = format!("α_s from {}", escape("run_2^{new}.csv"));
/// assert_eq!(to_plain(&label), "α_s from run_2^{new}.csv");
/// ```
pub fn escape(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    format!("\\text{{{}}}", text.replace('\\', "\\\\").replace('}', "\\}"))
}

/// The label for a terminal: without escapes, and with `_` or `^` before each script.
pub fn to_plain(label: &str) -> String {
    plain(&parse(label))
}

fn plain(nodes: &[Node]) -> String {
    let spell = |node: &Node| match node {
        Node::Character(character, _) => character.to_string(),
        Node::Script(level, inner) if inner.len() == 1 => {
            format!("{}{}", level.mark(), plain(inner))
        }
        Node::Script(level, inner) => format!("{}{{{}}}", level.mark(), plain(inner)),
    };
    nodes.iter().map(spell).collect()
}
