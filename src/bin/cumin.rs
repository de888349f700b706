//! The `cumin` command.

fn main() -> std::process::ExitCode {
    cli::cumin()
}
