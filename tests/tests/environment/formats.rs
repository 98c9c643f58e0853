use std::collections::BTreeMap;

use crate::support::{Files, text};

#[test]
fn properties_follow_javas_syntax() {
    let content = r"
        ! a comment, with a path: C:\users\
        colon : 1
        space 2
        bare
        escaped\ key\:=a\tb\\
        list=a,\
             # not a comment,\
             c
        unicode=\u00e9\uD83D\uDE00 \\uD83D\\uDE00
        hash=a # b
        last=end\";
    let environment = Files::of("properties", content).load();
    for (key, value) in [
        ("colon", "1"),
        ("space", "2"),
        ("bare", ""),
        ("escaped key:", "a\tb\\"),
        ("list", "a,# not a comment,c"),
        ("unicode", r"é😀 \uD83D\uDE00"),
        ("hash", "a # b"),
        ("last", "end"),
    ] {
        assert_eq!(text(&environment, key), value);
    }
}

#[test]
fn trailing_blanks_in_properties_count_only_when_escaped() {
    let environment = Files::of("properties", "a=x \t\nb=x\\ \nc=x\\u0020 ").load();
    assert_eq!(["a", "b", "c"].map(|key| text(&environment, key)), ["x", "x ", "x "]);
}

#[test]
fn toml_values_read_as_their_text() {
    let content = "a = 1_000\nb = 0b11\nc = 1_0.5\nd = 2024-02-29\n[[e]]\nf = 1\n[[e]]\nf = 2\n\
                   [site.'a.org']\nport = 3";
    let environment = Files::of("toml", content).load();
    let values = ["a", "b", "c", "d", "e[1].f", "site[a.org].port"].map(|k| text(&environment, k));
    assert_eq!(values, ["1000", "3", "10.5", "2024-02-29", "2", "3"]);
}

#[test]
fn yaml_does_not_guess_types() {
    let environment = Files::of("yaml", "a: no\nb: 1.10\nc: 0123\nd: 'null'\ne: !!str ~").load();
    let values = ["a", "b", "c", "d", "e"].map(|key| text(&environment, key));
    assert_eq!(values, ["no", "1.10", "0123", "null", "~"]);
}

#[test]
fn yaml_null_and_empty_collections_override_weaker_values() {
    let files = Files::of("yaml", "a:\nb: ~\nc: []\nd: {}");
    let builder = ["a", "b", "c"].iter().fold(files.builder(), |b, k| b.default_property(*k, 1));
    let environment = builder.build().unwrap();
    assert_eq!(["a", "b"].map(|key| environment.require::<Option<u8>>(key).unwrap()), [None; 2]);
    assert_eq!(environment.require::<Vec<u8>>("c").unwrap(), [0; 0]);
    assert_eq!(environment.require::<BTreeMap<u8, u8>>("d").unwrap(), BTreeMap::new());
}

#[test]
fn yaml_aliases_and_merges_work() {
    let content = "one: &one {a: 1, b: 1}\ntwo: &two {b: 2, c: 2}\ncopy: *one\n\
                   mix:\n  a: 0\n  <<: [*one, *two]";
    let environment = Files::of("yaml", content).load();
    let values = ["copy.a", "mix.a", "mix.b", "mix.c"].map(|key| text(&environment, key));
    assert_eq!(values, ["1", "0", "1", "2"]);
}

#[test]
fn empty_files_and_empty_yaml_documents_are_fine() {
    for extension in ["properties", "toml", "yaml"] {
        for content in ["", "\u{FEFF}", "# nothing\n"] {
            assert!(!Files::of(extension, content).load().contains("nothing"));
        }
    }
    assert_eq!(text(&Files::of("yaml", "---\na: 1\n---\n").load(), "a"), "1");
}
