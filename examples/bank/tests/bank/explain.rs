//! The weave.

use crate::site::Site;

fn explain(flag: &str) -> String {
    let site = Site::sqlite();
    let output = site.command(&[flag]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(site.folder.path().read_dir().unwrap().count(), 0, "explaining made a file");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_method_has_exactly_this_advice_in_this_order() {
    assert_eq!(explain("--explain=outline"), include_str!("outline.txt"));
}

#[test]
fn the_weave_prints_in_every_format_and_has_no_warning() {
    assert!(explain("--explain").contains("transfer"));
    assert!(explain("--explain=mermaid").starts_with("flowchart"));
    assert!(explain("--explain=graphviz").starts_with("digraph"));
    let report: serde_json::Value = serde_json::from_str(&explain("--explain=json")).unwrap();
    assert_eq!(report["warnings"], serde_json::json!([]));
}
