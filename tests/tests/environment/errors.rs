//! The texts that users read.

use std::{collections::BTreeMap, net::IpAddr, time::Duration};

use aop_core::environment::ProfileExpression;
use serde::Deserialize;

use crate::support::{Files, isolated};

#[test]
fn a_broken_file_is_named_with_the_line_and_the_cause() {
    let refusals = [
        ("properties", "max-size=1\n\nmaxSize=2"),
        ("properties", "a=1\npath=C:\\users"),
        ("properties", "a=1\n=2"),
        ("toml", "[db]\nsize = 1\nsize = 2"),
        ("toml", "[db]\nmax_size = 1\nmax-size = 2"),
        ("toml", "[db]\na = 1\n[db]"),
        ("toml", "a = 1\nb = text"),
        ("yaml", "db:\n  a: 1\ndb:\n  b: 2"),
        ("yaml", "db:\n  a: 1\ndb.a: 2"),
        ("yaml", "db:\n\ta: 1"),
        ("yaml", "a: 1\nb: c: d"),
        ("yaml", "a: 1\nb: @x"),
        ("yaml", "a: 1\nb: !vault x"),
        ("yaml", "a: 1\nb: {{x}}"),
        ("yaml", "a: 1\n---\na: 2"),
        ("yaml", "a=1"),
        ("yaml", "profiles.active: dev prod"),
    ]
    .map(|(extension, content)| {
        format!("{content:?}\n{}", Files::of(extension, content).refusal())
    });
    insta::assert_snapshot!(refusals.join("\n\n"));
}

#[test]
fn a_path_that_cannot_be_used_is_named() {
    let files = Files::new(&[("settings.ini", "a=1")]);
    let path = |name| files.0.path().join(name);
    std::fs::create_dir(path("folder.toml")).unwrap();
    let refusals = [
        isolated().file(path("absent.toml")),
        isolated().optional_file(path("settings.ini")),
        isolated().optional_file(path("folder.toml")),
        isolated().config_dir(path("absent")),
        isolated().config_dir(path("settings.ini")),
    ]
    .map(|builder| files.show(builder.build().unwrap_err()));
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn a_bad_value_is_named_with_its_key_its_source_and_the_wanted_type() {
    #[derive(Debug, Deserialize)]
    enum Mode {
        Fast,
        Safe,
    }
    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Server {
        #[serde(rename = "address")]
        _address: IpAddr,
    }
    let files = Files::of(
        "properties",
        "port=80800\ntimeout=30\nmode=quick\nports=1,x\npassword=x\ncopy=${port}\n\
         one.address=localhost\ntwo.adress=::1\nlist[0]=a\nlist[2]=c\n\
         a=${b}\nb=${c}\nc=${a}\nurl=http://${db.host}\nopen=${a",
    );
    let builder = files.builder().env_vars([("USE_TLS", "maybe")]).args(["--name", "shop"]);
    let environment = builder.build().unwrap();
    let errors = [
        environment.get::<u16>("port").unwrap_err(),
        environment.get::<Duration>("timeout").unwrap_err(),
        environment.get::<Mode>("mode").unwrap_err(),
        environment.get::<Vec<u16>>("ports").unwrap_err(),
        environment.get::<u16>("password").unwrap_err(),
        environment.get::<u16>("copy").unwrap_err(),
        environment.get::<bool>("use-tls").unwrap_err(),
        environment.get::<String>("name").unwrap_err(),
        environment.get::<String>("one").unwrap_err(),
        environment.get::<Vec<String>>("list").unwrap_err(),
        environment.bind::<Server>("one").unwrap_err(),
        environment.bind::<Server>("two").unwrap_err(),
        environment.bind::<Server>("three").unwrap_err(),
        environment.bind::<BTreeMap<u8, String>>("one").unwrap_err(),
        environment.get::<String>("a").unwrap_err(),
        environment.get::<String>("url").unwrap_err(),
        environment.get::<String>("open").unwrap_err(),
        environment.resolve::<u8>("${http.maxRedirects}").unwrap_err(),
        environment.resolve::<u8>("${absent:many}").unwrap_err(),
        environment.resolve::<u8>("${port}-${mode}").unwrap_err(),
        environment.resolve::<String>("-${list}").unwrap_err(),
        environment.resolve::<String>("${}").unwrap_err(),
    ];
    insta::assert_snapshot!(errors.map(|error| files.show(error)).join("\n"));
}

#[test]
fn an_error_gives_its_key_file_and_line_to_programs() {
    for (extension, content) in [
        ("properties", "a=\\\n1\ndb.port=x"),
        ("toml", "\r\n[db]\r\nport = 'x'"),
        ("yaml", "# note\ndb:\n  port: x"),
    ] {
        let files = Files::of(extension, content);
        let error = files.load().get::<u16>("db.port").unwrap_err();
        let path = files.0.path().join("application").with_extension(extension);
        assert_eq!(
            (error.key(), error.file(), error.line()),
            (Some("db.port"), Some(path.as_path()), Some(3))
        );
    }
}

#[test]
fn a_bad_profile_expression_is_named_with_the_column() {
    let errors = ["", "a & b | c", "a && b", "a, b", "(a | b", "a)", "!"]
        .map(|text| text.parse::<ProfileExpression>().unwrap_err().to_string());
    insta::assert_snapshot!(errors.join("\n"));
}
