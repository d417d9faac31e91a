//! The `twlogin` command.

fn main() -> std::process::ExitCode {
    twlogin::run()
}
