//! The `resum` program.

fn main() {}
