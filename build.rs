//! The examples and the lab's page are built into the binary, so it must be built again when they change.

fn main() {
    println!("cargo::rerun-if-changed=examples");
    println!("cargo::rerun-if-changed=src/lab/assets");
}
