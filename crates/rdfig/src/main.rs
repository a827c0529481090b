//! The `rdfig` command.

fn main() -> std::process::ExitCode {
    rdfig::run(std::env::args_os().skip(1), &rdfig::Defaults::installed())
}
