//! The `resum` program.

fn main() -> std::process::ExitCode {
    resum_cli::run(std::env::args_os()).into()
}
