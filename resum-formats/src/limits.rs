//! The limits past which a file is refused. All lie far above real files.

/// Bytes in a file as it is stored.
pub const FILE_BYTES: usize = 64 << 20;
/// Bytes in a gzipped file once it is unpacked.
pub const UNPACKED_BYTES: usize = 128 << 20;
/// Bytes of text in any format but YODA.
pub const TABLE_BYTES: usize = 32 << 20;
/// Lines of data in a plain table or a HEPData CSV file. With its comments and headers, and in YODA
/// with its gaps, a histogram may have twice as many.
pub const LINES: usize = 100_000;
/// Columns in a plain table or a HEPData CSV file.
pub const COLUMNS: usize = 2_000;
/// Levels of nesting in YAML.
pub const YAML_DEPTH: usize = 32;
/// Aliases in YAML.
pub const YAML_ALIASES: usize = 10_000;
/// Nodes in YAML. Its aliases may repeat a quarter as many parser events.
pub const YAML_NODES: usize = 4_000_000;
