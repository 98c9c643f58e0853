use std::str::FromStr;
use std::time::Duration;

use aop_core::prelude::*;
use serde::Deserialize;

use crate::support::{assert_says, builder, refusal};

#[derive(Debug, PartialEq)]
struct Percent(u8);

impl FromStr for Percent {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.strip_suffix('%').and_then(|it| it.parse().ok()).map(Self).ok_or("no percentage")
    }
}

#[component(prefix = "http")]
#[derive(Debug, Deserialize, PartialEq)]
struct Http {
    max_redirects: u8,
}

#[component]
struct Client {
    #[value("${host}:${port:80}")]
    address: String,
    #[value("${timeout:2s}")]
    timeout: Duration,
    #[value("${load:50%}")]
    load: Percent,
    #[value(prefix = "http")]
    http: Http,
}

fn configured() -> aop_core::ContextBuilder {
    builder().import::<Client>().property("host", "shop").property("http.max-redirects", 3)
}

#[test]
fn a_value_converts_through_serde_or_from_str() {
    let client = configured().refresh().unwrap().get::<Client>().unwrap();
    assert_eq!(client.address, "shop:80");
    assert_eq!((client.timeout, &client.load), (Duration::from_secs(2), &Percent(50)));
}

#[test]
fn a_prefix_binds_a_field_or_a_whole_bean() {
    let context = configured().import::<Http>().refresh().unwrap();
    assert_eq!(context.get::<Client>().unwrap().http, Http { max_redirects: 3 });
    assert_eq!(*context.get::<Http>().unwrap(), Http { max_redirects: 3 });
}

#[test]
fn every_bad_value_is_reported_at_once() {
    let error = builder().import::<Client>().property("load", "half").refresh().unwrap_err();
    assert_eq!(error.faults().len(), 3, "{error}");
    assert_says(error, "no percentage");
}

#[test]
fn the_builder_passes_every_source_on() {
    let directory = tempfile::tempdir().unwrap();
    let path = |name| directory.path().join(name);
    std::fs::write(path("application.properties"), "a=directory").unwrap();
    std::fs::write(path("extra.properties"), "b=file").unwrap();
    let context = (builder().config_dir(directory.path()).file(path("extra.properties")))
        .optional_file(path("absent.properties"))
        .args(["--c=argument"])
        .env_vars([("D", "variable")])
        .default_property("e", "default")
        .refresh()
        .unwrap();
    let all: String = context.environment().resolve("${a} ${b} ${c} ${d} ${e}").unwrap();
    assert_eq!(all, "directory file argument variable default");
    assert_says(refusal(builder().file(path("absent.properties"))), "absent.properties");
}
