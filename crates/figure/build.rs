fn main() {
    // `include_dir!` does not notice a new drawing by itself.
    println!("cargo::rerun-if-changed=../../symbols");
}
