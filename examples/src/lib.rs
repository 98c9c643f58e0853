//! Small runnable programs: `cargo run --example NAME`.
