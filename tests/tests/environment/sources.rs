use aop_core::environment::{Environment, EnvironmentBuilder, ProfileExpression, PropertyError};

use crate::support::{Files, assert_mentions, isolated, text, with};

#[test]
fn each_source_wins_over_all_the_weaker_ones() {
    let files = Files::new(&[
        ("extra.properties", "a=named\nb=named\nc=named\nd=named"),
        ("application-dev.yml", "{a: profile, b: profile, c: profile, d: profile, e: profile}"),
        ("application.properties", "a=base\nb=base\nc=base\nd=base\ne=base\nf=base"),
    ]);
    let keys = ["a", "b", "c", "d", "e", "f", "g"];
    let builder = files
        .builder()
        .property("a", "code")
        .args(["--a=argument", "--b=argument"])
        .env_vars([("A", "variable"), ("B", "variable"), ("C", "variable")])
        .file(files.0.path().join("extra.properties"))
        .profile("dev");
    let environment = keys
        .iter()
        .fold(builder, |all, key| all.default_property(*key, "default"))
        .build()
        .unwrap();
    assert_eq!(
        keys.map(|key| text(&environment, key)),
        ["code", "argument", "variable", "named", "profile", "base", "default"]
    );
}

#[test]
fn files_of_one_name_stack_by_format() {
    let environment = Files::new(&[
        ("application.properties", "a=properties"),
        ("application.toml", "a='toml'\nb='toml'"),
        ("application.yaml", "{a: yaml, b: yaml, c: yaml}"),
        ("application.yml", "{c: yml, d: yml}"),
    ])
    .load();
    let values = ["a", "b", "c", "d"].map(|key| text(&environment, key));
    assert_eq!(values, ["properties", "toml", "yaml", "yml"]);
}

#[test]
fn the_last_call_argument_variable_or_named_file_wins() {
    let files = Files::new(&[("one.toml", "d=1"), ("two.TOML", "d=2")]);
    let environment = isolated()
        .property("a-a", 1)
        .property("a_a", 2)
        .args(["--b=1", "--b=2"])
        .env_vars([("C", "1"), ("C", "2")])
        .file(files.0.path().join("one.toml"))
        .optional_file(files.0.path().join("two.TOML"))
        .build()
        .unwrap();
    assert_eq!(["a-a", "b", "c", "d"].map(|key| text(&environment, key)), ["2"; 4]);
}

#[test]
fn every_spelling_of_a_key_finds_every_other() {
    let spellings = ["http.max-redirects", "http.max_redirects", "http.maxRedirects"];
    let in_code = spellings.map(|key| with(&[(key, "3")]));
    let in_variables = ["HTTP_MAX_REDIRECTS", "HTTP_MAXREDIRECTS", "http.max-redirects"]
        .map(|name| isolated().env_vars([(name, "3")]).build().unwrap());
    for environment in in_code.iter().chain(&in_variables) {
        assert_eq!(spellings.map(|key| text(environment, key)), ["3"; 3]);
    }
    assert!(!in_code[0].contains("http.max.redirects"));
}

#[test]
fn only_options_before_a_double_dash_are_properties() {
    let args = ["app", "-v", "x=1", "--url=a?b=c", "--empty=", "--switch", "--", "--late=1"];
    let environment = isolated().args(args).build().unwrap();
    assert_eq!(text(&environment, "url"), "a?b=c");
    assert_eq!(text(&environment, "empty"), "");
    assert!(environment.require::<bool>("switch").unwrap());
    assert!(["app", "v", "x", "late"].iter().all(|key| !environment.contains(key)));
}

#[test]
fn a_longer_variable_does_not_set_a_key() {
    let variables = [("JAVA_HOME", "/jdk"), ("DB_PORT_5432_TCP", "tcp://db"), ("_PRIVATE", "1")];
    let environment = isolated().env_vars(variables).build().unwrap();
    assert!(!environment.contains("java") && !environment.contains("private"));
    assert_eq!(environment.get::<String>("java").unwrap(), None);
    assert_eq!(environment.get::<Vec<String>>("java").unwrap(), None);
    assert_eq!(environment.resolve::<u16>("${db.port:1}").unwrap(), 1);
    assert_eq!(environment.resolve::<String>("on ${java:none}").unwrap(), "on none");
}

#[test]
fn two_variables_for_one_key_must_agree() {
    let variables = [("http_proxy", "a"), ("HTTP_PROXY", "a"), ("NO_PROXY", "a"), ("NOPROXY", "b")];
    let environment = isolated().env_vars(variables).build().unwrap();
    assert_eq!(text(&environment, "http.proxy"), "a");
    assert_mentions(environment.get::<String>("no-proxy").unwrap_err(), "has another value in");
}

#[test]
fn the_process_variables_are_read_unless_replaced() {
    let own = Environment::builder().build().unwrap();
    assert_eq!(text(&own, "cargo.pkg.name"), env!("CARGO_PKG_NAME"));
    assert!(!isolated().build().unwrap().contains("cargo.pkg.name"));
    assert!(!Environment::default().contains("cargo.pkg.name"));
}

/// Runs itself again, as a test cannot safely change its own directory or variables.
#[test]
#[cfg(unix)]
fn a_process_reads_its_directory_and_survives_variables_that_are_not_utf8() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt, process::Command};

    if std::env::var_os("NOT_UTF8").is_some() {
        let environment = Environment::builder().build().unwrap();
        assert_eq!(text(&environment, "found.here"), "yes");
        assert_mentions(environment.get::<String>("not.utf8").unwrap_err(), "not valid UTF-8");
        return;
    }
    let files = Files::of("properties", "found.here=yes");
    let output = Command::new(std::env::current_exe().unwrap())
        .arg("survives_variables_that_are_not_utf8")
        .current_dir(files.0.path())
        .env("NOT_UTF8", OsStr::from_bytes(b"\xFF"))
        .env(OsStr::from_bytes(b"NAME\xFF"), "1")
        .output()
        .unwrap();
    assert_mentions(String::from_utf8_lossy(&output.stdout), "ok. 1 passed");
}

#[test]
fn an_optional_file_may_be_missing_but_not_broken() {
    let files = Files::new(&[("broken.toml", "a = ")]);
    let load = |name| isolated().optional_file(files.0.path().join(name)).build();
    assert!(load("absent.toml").is_ok());
    assert_eq!(load("broken.toml").unwrap_err().line(), Some(1));
}

#[test]
#[cfg(unix)]
fn a_broken_link_is_not_taken_for_an_absent_file() {
    let files = Files::new(&[]);
    std::os::unix::fs::symlink("gone", files.0.path().join("application.toml")).unwrap();
    assert_mentions(files.refusal(), "the link to it is broken");
}

#[test]
fn the_public_types_can_be_shared_between_threads() {
    fn shareable<T: Clone + Send + Sync + std::fmt::Debug + 'static>() {}
    shareable::<(EnvironmentBuilder, ProfileExpression, PropertyError)>();
    let environment = with(&[("a", "1")]);
    assert_eq!(std::thread::spawn(move || text(&environment, "a")).join().unwrap(), "1");
}
