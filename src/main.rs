fn main() -> std::process::ExitCode {
    dispatch_console::cli::main()
}
