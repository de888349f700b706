//! The `salt` command.

fn main() -> std::process::ExitCode {
    cli::salt()
}
