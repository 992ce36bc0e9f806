//! The limits that keep a definition from someone else harmless.

/// The length of the text, in bytes.
pub const TEXT: usize = 100_000;

/// The length of a name, in bytes.
pub const NAME: usize = 100;

/// The arguments of one function.
pub const ARGUMENTS: usize = 100;

/// How deep brackets, blocks and operators may nest in the text, and lists that are compared.
pub const NESTING: usize = 40;

/// The same once every call is replaced by the body of its function.
pub const DEPTH: usize = 100;

/// The operations and variables once every call is replaced by the body of its function.
pub const SIZE: usize = 50_000;

/// The bytes of the lists and jets that one event may make.
pub const MEMORY: usize = 256 << 20;

/// The steps that an event of this many particles may take. A step is one simple operation.
pub fn steps(particles: usize) -> u64 {
    (5_000_000 + 100 * (particles.min(1000) as u64).pow(3)).min(500_000_000)
}
