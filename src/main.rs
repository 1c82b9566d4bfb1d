//! Hazmark ties product safety information to the geometry of a machine.

mod cli;
#[cfg(feature = "viewer")]
mod viewer;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
