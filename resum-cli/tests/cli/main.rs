//! The program as a user runs it: one module for each subcommand.

mod analyse;
mod compare;
mod expand;
mod fit;
mod list;
mod merge;
mod needs_data;
mod predict;
mod support;
mod table;
mod transfer;
