use std::fmt::{Debug, Display};

use serde::Deserialize;

use crate::support::{Files, assert_mentions, isolated, with};

const SECRET: &str = "hunter2";

#[track_caller]
fn assert_hidden<T: Debug>(result: Result<T, impl Debug + Display>) {
    let error = result.unwrap_err();
    let shown = format!("{error} {error:?}").to_lowercase();
    assert!(!shown.contains(SECRET), "{shown}");
}

/// Quotes its input in the error, changed so that searching for the value would not find it.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
struct Loud;

impl TryFrom<String> for Loud {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Err(format!("{} is wrong", text.to_uppercase()))
    }
}

#[test]
fn the_value_of_a_secret_key_is_hidden_from_every_conversion() {
    #[derive(Debug, Deserialize)]
    enum Choice {
        Only,
    }
    for key in [
        "db.password",
        "db.pass",
        "apiKey",
        "api-key2",
        "bank.teller-token",
        "CLIENT_SECRET",
        "credentials.main",
        "http.auth",
    ] {
        let environment = with(&[(key, SECRET)]);
        assert_hidden(environment.get::<u8>(key));
        assert_hidden(environment.get::<char>(key));
        assert_hidden(environment.get::<Choice>(key));
        assert_hidden(environment.get::<Loud>(key));
        assert_hidden(environment.get::<Vec<Loud>>(key));
    }
}

#[test]
fn an_ordinary_value_and_its_types_complaint_are_shown() {
    let error = with(&[("keyboard", "dvorak")]).get::<Loud>("keyboard").unwrap_err();
    assert_mentions(&error, "\"dvorak\"");
    assert_mentions(&error, "DVORAK is wrong");
}

#[test]
fn a_secret_inside_a_value_is_hidden_whatever_the_key() {
    for value in [
        "postgres://app:hunter2@db/bank",
        "redis://:hunter2@cache",
        "postgres://app:hunter2,a/b@c@db",
        "app:hunter2@tcp(db)/bank",
        "https://hunter2@git",
        "postgres://db/bank?password=hunter2&ssl=true",
        "Server=db;Pwd=hunter2",
    ] {
        let environment = with(&[("url", value)]);
        assert_hidden(environment.get::<Loud>("url"));
        assert_hidden(environment.get::<Vec<Loud>>("url"));
    }
}

#[test]
fn a_secret_stays_hidden_through_placeholders() {
    let environment = with(&[
        ("password", SECRET),
        ("copy", "x${password}"),
        ("plain", SECRET),
        ("token", "${plain}"),
    ]);
    for template in [
        "${copy}",
        "-${password}-",
        "${token}",
        "${absent.secret:hunter2}",
        "-${absent.secret:hunter2}",
        "${absent:${absent.secret:hunter2}}",
        "${by-password.${password}}",
        "-${by-password.${password}}",
        "${by-password.${password}:x}",
    ] {
        assert_hidden(environment.resolve::<Loud>(template));
    }
}

#[test]
fn a_password_that_looks_like_a_placeholder_is_not_quoted() {
    for value in ["a${hunter2}b", "a${HUNTER2}", "a${hunter2", "a${hunter2:b}"] {
        assert_hidden(with(&[("password", value)]).get::<u8>("password"));
    }
    for value in ["${PGPASS}", "postgres://app:x@${DB_HOST}"] {
        assert_mentions(with(&[("password", value)]).get::<u8>("password").unwrap_err(), "to `");
    }
}

#[test]
fn a_complaint_about_a_whole_struct_is_hidden_if_it_holds_a_secret() {
    #[derive(Debug, Deserialize)]
    struct Login {
        #[serde(rename = "password")]
        _password: Loud,
    }
    #[derive(Debug, Deserialize)]
    struct Database {
        #[serde(flatten)]
        _login: Login,
    }
    assert_hidden(with(&[("db.password", SECRET)]).bind::<Database>("db"));
}

#[test]
fn a_syntax_error_does_not_quote_the_file() {
    for (extension, content) in [
        ("toml", "password = hunter2"),
        ("toml", "password = \"hunter2"),
        ("toml", "password = 'hunter2'\npassword = 'hunter2'"),
        ("yaml", "password: \"hunter2"),
        ("yaml", "password: *hunter2"),
        ("yaml", "password: !hunter2"),
        ("yaml", "password: &hunter2"),
        ("yaml", "password: @hunter2"),
        ("properties", r"password=hunter2\uhunter2"),
        ("properties", "password=hunter2\npassword=hunter2"),
    ] {
        assert_hidden(Files::of(extension, content).builder().build());
    }
}

#[test]
fn debug_shows_no_value() {
    let builder = isolated()
        .property("a", SECRET)
        .default_property("b", SECRET)
        .args([format!("--c={SECRET}")])
        .env_vars([("D", SECRET)])
        .profile("dev");
    let shown = format!("{builder:?}\n{:?}", builder.clone().build().unwrap());
    insta::assert_snapshot!(shown);
}
