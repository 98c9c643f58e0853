//! What the macro adds to a debug build, beside `mockall::automock`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::verdict;

const TRAITS: usize = 100;

/// Ten ordinary methods. `Item` is a type of each trait's own, so that little code is shared.
const METHODS: &str = "
    fn work(&self, id: &str, n: u64) -> u64;
    fn find(&self, id: u64) -> Option<Item>;
    fn save(&self, item: Item) -> Result<u64, Failure>;
    fn update(&self, id: u64, item: &Item) -> Result<(), Failure>;
    fn remove(&self, id: u64) -> Result<bool, Failure>;
    fn list(&self, offset: usize, limit: usize) -> Result<Vec<Item>, Failure>;
    fn rename(&self, id: u64, name: String) -> Result<Item, Failure>;
    fn count(&self) -> usize;
    fn clear(&self);
    fn describe(&self, item: &Item, verbose: bool) -> String;
";

fn source(attribute: &str) -> String {
    let one = |n| {
        format!(
            "#[derive(Clone, Debug)] pub struct Item{n}(pub String);\n{attribute}\npub trait \
             Service{n}: Send + Sync {{{}}}\n",
            METHODS.replace("Item", &format!("Item{n}"))
        )
    };
    "#[derive(Debug)] pub struct Failure;\n".to_owned() + &(0..TRAITS).map(one).collect::<String>()
}

/// The processor time of this program's finished children, from Linux's count of 10 ms ticks.
fn child_seconds() -> f64 {
    let stat = fs::read_to_string("/proc/self/stat").expect("Linux's process table");
    let after_name = stat.rsplit(')').next().unwrap_or_default().split_whitespace();
    after_name.skip(13).take(2).map(|ticks| ticks.parse::<f64>().expect("a count") / 100.0).sum()
}

pub fn table() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let project = root.join("target/build-time");
    let manifest = format!(
        "[package]\nname = \"traits\"\nedition = \"2024\"\n[workspace]\n\
         [dependencies]\naop-core = {{ path = {:?} }}\nmockall = \"0.15\"\n",
        root.join("aop-core")
    );
    fs::create_dir_all(project.join("src")).expect("a scratch project");
    fs::write(project.join("Cargo.toml"), manifest).expect("its manifest");
    let build = |attribute| {
        fs::write(project.join("src/lib.rs"), source(attribute)).expect("its source");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet"]).current_dir(&project).env("CARGO_INCREMENTAL", "0");
        let start = child_seconds();
        assert!(cargo.status().expect("cargo").success());
        child_seconds() - start
    };
    build("// The dependencies are not timed.");
    let plain = build("");
    let [ours, theirs] =
        ["#[aop_core::advisable]", "#[mockall::automock]"].map(|it| build(it) - plain);
    println!(
        "| Debug build of {TRAITS} traits of 10 methods | Processor seconds added to {plain:.1} \
         |\n| --- | --: |"
    );
    println!("| `#[mockall::automock]` | {theirs:.1} |");
    println!(
        "| `#[advisable]` (target: half) | {ours:.1}, or {:.2}x, {} |",
        ours / theirs,
        verdict(2.0 * ours <= theirs)
    );
}
