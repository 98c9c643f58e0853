use std::collections::BTreeMap;

use crate::support::{Files, assert_mentions, isolated, text, with};

#[test]
fn placeholders_nest_in_keys_defaults_and_values() {
    let environment =
        with(&[("stage", "eu"), ("eu.host", "db.${stage}"), ("port", "1"), ("empty", "")]);
    for (template, expected) in [
        ("${${stage}.host}:${port}", "db.eu:1"),
        ("${absent:${also.absent:${port}}}", "1"),
        ("${absent:http://localhost:80}", "http://localhost:80"),
        ("${absent:{\"a\":{}}}!", "{\"a\":{}}!"),
        ("${port:${never.read}}", "1"),
        ("${empty:unused}", ""),
        ("${absent:}", ""),
        ("${port}${port}", "11"),
        ("${ port }", "1"),
        (r"\${port} $5 {é}", "${port} $5 {é}"),
    ] {
        assert_eq!(environment.resolve::<String>(template).unwrap(), expected, "{template}");
    }
}

#[test]
fn a_placeholder_in_a_file_sees_stronger_sources() {
    let files = Files::of("toml", "host = 'file'\nurl = '${host}:${DB_PORT}'");
    let environment = files.load_with(&[("HOST", "own"), ("DB_PORT", "5")]);
    assert_eq!(text(&environment, "url"), "own:5");
}

#[test]
fn an_escaped_placeholder_is_not_expanded_by_the_value_that_uses_it() {
    assert_eq!(text(&with(&[("a", r"\${b}"), ("c", "${a}")]), "c"), "${b}");
}

#[test]
fn a_lone_placeholder_gives_any_type() {
    let environment = Files::of("yaml", "ports: [1, 2]\nlimits: {a: 1}").load();
    assert_eq!(environment.resolve::<Vec<u8>>("${ports}").unwrap(), [1, 2]);
    assert_eq!(environment.resolve::<Vec<u8>>("${absent:${ports}}").unwrap(), [1, 2]);
    assert_eq!(environment.resolve::<Vec<u8>>("${absent:3,4}").unwrap(), [3, 4]);
    assert_eq!(environment.resolve::<BTreeMap<String, u8>>("${limits}").unwrap()["a"], 1);
    assert_eq!(environment.resolve::<u8>("${ports[1]}0").unwrap(), 20);
    assert_eq!(environment.resolve::<u8>("42").unwrap(), 42);
}

#[test]
fn an_option_forgives_only_its_own_key_being_absent() {
    let environment = with(&[("broken", "${absent}"), ("word", "x")]);
    let resolve = |template| environment.resolve::<Option<u8>>(template);
    assert_eq!(resolve("${absent}").unwrap(), None);
    assert_eq!(resolve("${absent:}").unwrap(), None);
    assert_eq!(resolve("${absent:1}").unwrap(), Some(1));
    for template in ["${broken}", "${broken:1}", "${word}", "1${absent}"] {
        assert!(resolve(template).is_err(), "{template}");
    }
}

#[test]
fn a_cycle_is_found_across_spellings() {
    let environment = with(&[("my-a", "${myA:1}")]);
    assert_mentions(environment.get::<u8>("my_a").unwrap_err(), "cycle: my_a -> myA");
}

#[test]
fn a_broken_value_does_no_harm_until_it_is_read() {
    let environment = isolated().env_vars([("PS1", "${oops"), ("A", "1")]).build().unwrap();
    assert_eq!(text(&environment, "a"), "1");
    assert_mentions(environment.get::<String>("ps1").unwrap_err(), "never closed");
}
