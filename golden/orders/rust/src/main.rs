#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    cobol_rt::RunUnit::main(bookord::call)
}
