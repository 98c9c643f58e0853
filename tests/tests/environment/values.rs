use std::{fmt::Debug, net::SocketAddr, path::PathBuf, time::Duration};

use serde::{Deserialize, de::DeserializeOwned};

use crate::support::with;

#[track_caller]
fn read<T: DeserializeOwned>(value: &str) -> T {
    with(&[("a", value)]).require("a").unwrap()
}

#[track_caller]
fn assert_refused<T: DeserializeOwned + Debug>(values: &[&str]) {
    for value in values {
        assert_eq!(with(&[("a", value)]).get::<T>("a").unwrap_err().key(), Some("a"));
    }
}

#[test]
fn numbers_must_fit_their_type() {
    assert_eq!(["255", " 255 ", "+255", "0xff", "0o377"].map(read::<u8>), [255; 5]);
    assert_eq!(read::<i128>(&i128::MIN.to_string()), i128::MIN);
    assert_eq!(["1.5", "15e-1", "-.inf"].map(read::<f64>), [1.5, 1.5, f64::NEG_INFINITY]);
    assert_refused::<u8>(&["256", "-1", "1.0", "", "1,0"]);
    assert_refused::<f32>(&["1e99", "1,5", ""]);
}

#[test]
fn flags_have_four_spellings_in_any_case() {
    assert_eq!(["true", "YES", "On", "1"].map(read::<bool>), [true; 4]);
    assert_eq!(["False", "no", "OFF", "0"].map(read::<bool>), [false; 4]);
    assert_refused::<bool>(&["", "2", "enabled"]);
}

#[test]
fn a_string_is_kept_as_written() {
    for value in ["007", "1.10", "true", " padded ", "a,b", ""] {
        assert_eq!(read::<String>(value), value);
    }
}

#[test]
fn a_duration_needs_its_unit() {
    let millis = ["500ms", "30s", "1m 30s", "2h", "0"].map(|v| read::<Duration>(v).as_millis());
    assert_eq!(millis, [500, 30_000, 90_000, 7_200_000, 0]);
    assert_refused::<Duration>(&["30", "-1s", "soon", "", "99999999999999999999h"]);
}

#[test]
fn a_variant_is_found_in_any_spelling() {
    #[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
    enum Mode {
        ReadOnly,
        ReadWrite,
    }
    assert_eq!(["ReadOnly", "read-only", "READ_ONLY"].map(read::<Mode>), [Mode::ReadOnly; 3]);
    assert_refused::<Mode>(&["read", ""]);
}

#[test]
fn types_that_serde_reads_from_text_work() {
    assert_eq!(read::<PathBuf>("/var/data"), PathBuf::from("/var/data"));
    assert_eq!(read::<SocketAddr>("127.0.0.1:80").port(), 80);
    assert_eq!(read::<char>("é"), 'é');
}

#[test]
fn commas_separate_the_items_of_a_list() {
    assert_eq!(read::<Vec<u8>>("1, 2 ,3,"), [1, 2, 3]);
    assert_eq!(read::<Vec<u8>>(" "), [0; 0]);
    assert_eq!(read::<(String, u16)>("db,5432"), ("db".to_owned(), 5432));
    assert_refused::<[u8; 2]>(&["1", "1,2,3"]);
    assert_refused::<Vec<Vec<u8>>>(&["1,2"]);
}

#[test]
fn an_empty_value_is_none_for_an_option() {
    assert_eq!(["", "1"].map(read::<Option<u8>>), [None, Some(1)]);
}
