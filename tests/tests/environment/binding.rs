use std::collections::BTreeMap;

use serde::Deserialize;

use crate::support::{Files, assert_mentions, isolated, with};

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
struct Pool {
    max: Option<u32>,
    max_size: u32,
    tls: Option<Tls>,
    hosts: Vec<String>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Tls {
    cert_path: String,
}

fn map<V: Clone>(pairs: &[(&str, V)]) -> BTreeMap<String, V> {
    pairs.iter().map(|(key, value)| (key.to_string(), value.clone())).collect()
}

#[test]
fn each_field_comes_from_the_strongest_source_that_has_it() {
    let files = Files::of("yaml", "db:\n  maxSize: 4\n  hosts: [a]\n  tls.cert-path: file.pem");
    let pool: Pool = files.load_with(&[("DB_TLS_CERT_PATH", "own.pem")]).bind("db").unwrap();
    let tls = Some(Tls { cert_path: "own.pem".into() });
    assert_eq!(pool, Pool { max: None, max_size: 4, tls, hosts: vec!["a".into()] });
}

#[test]
fn variables_set_their_own_field_and_no_other() {
    let variables = [("DB", "x"), ("DB_MAX_SIZE", "8"), ("DB_TLS_VERSION", "3"), ("DB_TLS", "1")];
    let pool: Pool = isolated().env_vars(variables).build().unwrap().bind("db").unwrap();
    assert_eq!(pool, Pool { max_size: 8, ..Pool::default() });
}

#[test]
fn an_absent_prefix_gives_the_defaults_or_names_the_missing_field() {
    let environment = with(&[]);
    assert_eq!(environment.bind::<Pool>("db").unwrap(), Pool::default());
    assert_eq!(environment.bind::<BTreeMap<String, u8>>("db").unwrap(), map(&[]));
    assert_eq!(environment.bind::<Option<Tls>>("tls").unwrap(), None);
    assert_eq!(environment.bind::<Tls>("tls").unwrap_err().key(), Some("tls.cert_path"));
    assert_eq!(environment.get::<Pool>("db").unwrap(), None);
}

#[test]
fn the_empty_prefix_binds_the_top_level() {
    assert_eq!(with(&[("max-size", "2")]).bind::<Pool>("").unwrap().max_size, 2);
}

#[test]
fn a_value_or_a_list_is_not_taken_for_a_struct() {
    assert_mentions(with(&[("db", "4")]).bind::<Pool>("db").unwrap_err(), "not a single value");
    assert_mentions(with(&[("db[0].max", "4")]).bind::<Pool>("db").unwrap_err(), "not a list");
}

#[test]
fn a_list_comes_whole_from_one_source() {
    let files = Files::of("toml", "hosts = ['a', 'b', 'c']");
    let hosts = |variables| files.load_with(variables).require::<Vec<String>>("hosts").unwrap();
    assert_eq!(hosts(&[]), ["a", "b", "c"]);
    assert_eq!(hosts(&[("HOSTS", "x,y")]), ["x", "y"]);
    assert_eq!(hosts(&[("HOSTS_0", "x"), ("HOSTS_1", "y")]), ["x", "y"]);
    assert_eq!(hosts(&[("HOSTS", "")]), [""; 0]);
}

#[test]
fn a_variable_for_a_later_item_alone_is_refused() {
    let files = Files::of("toml", "hosts = ['a', 'b']");
    let error = files.load_with(&[("HOSTS_1", "x")]).get::<Vec<String>>("hosts").unwrap_err();
    assert_mentions(error, "needs `hosts[0]`");
}

#[test]
fn items_are_ordered_by_number() {
    let builder = (0..12).fold(isolated(), |all, n| all.property(format!("a[{n}].max-size"), n));
    let pools: Vec<Pool> = builder.build().unwrap().require("a").unwrap();
    assert!(pools.iter().map(|pool| pool.max_size).eq(0..12));
}

#[test]
fn a_map_merges_its_sources_and_keeps_the_spelling_of_its_keys() {
    let files = Files::of("yaml", "pools:\n  Read-Only: {max-size: 1}\n  main: {max-size: 2}");
    let variables = [("POOLS_READ_ONLY_MAX_SIZE", "7"), ("POOLS_SPARE_MAX_SIZE", "3")];
    let pools: BTreeMap<String, Pool> = files.load_with(&variables).bind("pools").unwrap();
    let sizes: BTreeMap<_, _> = pools.into_iter().map(|(name, p)| (name, p.max_size)).collect();
    assert_eq!(sizes, map(&[("Read-Only", 7), ("main", 2), ("spare", 3)]));
}

#[test]
fn a_map_of_single_values_has_dotted_keys() {
    #[derive(Debug, Clone, PartialEq, Deserialize)]
    enum Level {
        Info,
        Debug,
    }
    let files = Files::of("properties", "log.app=info\nlog.app.db=info\nlog.web.debug=info");
    let environment = files.load_with(&[("LOG_APP_DB", "debug"), ("LOG_HYPER_CLIENT", "debug")]);
    let expected = map(&[
        ("app", Level::Info),
        ("app.db", Level::Debug),
        ("hyper.client", Level::Debug),
        ("web.debug", Level::Info),
    ]);
    assert_eq!(environment.bind::<BTreeMap<String, Level>>("log").unwrap(), expected);
}

#[test]
fn map_keys_may_be_numbers_or_hold_dots_in_brackets() {
    let environment = with(&[("page.404", "a"), ("page.-404", "b"), ("site[a.org].max", "1")]);
    let pages: BTreeMap<i32, char> = environment.bind("page").unwrap();
    assert_eq!(pages, BTreeMap::from([(404, 'a'), (-404, 'b')]));
    assert_eq!(environment.bind::<BTreeMap<String, Pool>>("site").unwrap()["a.org"].max, Some(1));
}

#[test]
fn the_strongest_source_picks_a_variant_with_content() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Store {
        Memory,
        Disk { path: String },
        Remote(String),
    }
    let files = Files::of("toml", "store.disk.path = '/data'");
    let store = |variables| files.load_with(variables).require::<Store>("store").unwrap();
    assert_eq!(store(&[("STORE_MEMORY", "2G")]), Store::Disk { path: "/data".into() });
    assert_eq!(store(&[("STORE", "memory")]), Store::Memory);
    assert_eq!(store(&[("STORE_REMOTE", "db")]), Store::Remote("db".into()));
}

#[test]
fn renamed_and_aliased_fields_are_found() {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase", deny_unknown_fields)]
    struct Client {
        #[serde(alias = "max_redirects", alias = "hops")]
        max_redirects: u8,
    }
    for key in ["c.max-redirects", "c.hops"] {
        let builder = isolated().property(key, 3).env_vars([("C_OTHER", "1")]);
        assert_eq!(builder.build().unwrap().bind::<Client>("c").unwrap().max_redirects, 3);
    }
}

#[test]
fn flattened_fields_are_found_however_either_side_spells_them() {
    #[derive(Deserialize)]
    #[serde(rename_all = "kebab-case")]
    struct Service {
        display_name: Option<String>,
        #[serde(flatten)]
        pool: Pool,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let yaml = "s: {display_name: a, maxSize: 4, tls: {cert-path: b}, X-Trace: c}";
    let variables = [("S_MAX", "9"), ("S_TLS_CERT_PATH", "own"), ("S_HOSTS_0", "h")];
    let service: Service = Files::of("yaml", yaml).load_with(&variables).bind("s").unwrap();
    let tls = Some(Tls { cert_path: "own".into() });
    assert_eq!(service.display_name.as_deref(), Some("a"));
    assert_eq!(service.pool, Pool { max: Some(9), max_size: 4, tls, hosts: vec!["h".into()] });
    assert_eq!(service.rest, map(&[("X-Trace", "c".to_owned())]));
}

#[test]
fn tagged_and_untagged_enums_bind() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "type", rename_all = "lowercase")]
    enum Cache {
        Local { max_entries: Option<u32>, limit: Limit },
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Limit {
        Count(u32),
        Named(String),
    }
    let files = Files::of("toml", "[cache]\ntype = 'local'\nmax-entries = 5\nlimit = '7'");
    let cache = |variables| files.load_with(variables).bind::<Cache>("cache").unwrap();
    assert_eq!(cache(&[]), Cache::Local { max_entries: Some(5), limit: Limit::Named("7".into()) });
    assert_eq!(
        cache(&[("CACHE_LIMIT", "7"), ("CACHE_MAX_ENTRIES", "6")]),
        Cache::Local { max_entries: Some(6), limit: Limit::Count(7) }
    );
}
