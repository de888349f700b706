//! The `cumin2salt` command.

fn main() -> std::process::ExitCode {
    cli::cumin2salt()
}
