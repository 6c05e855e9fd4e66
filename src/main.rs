fn main() -> std::process::ExitCode {
    sdtc::cli::main()
}
