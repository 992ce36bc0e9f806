//! The jet algorithms that have hand-made limits.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Algorithm {
    /// The smallest y merges first.
    Durham,
    /// The smallest angle merges first.
    Cambridge,
}
