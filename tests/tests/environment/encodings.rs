//! The same settings, in each format and saved in each way.

use std::time::Duration;

use serde::Deserialize;

use crate::support::{Files, assert_mentions, text};

const SAMPLES: [(&str, &str); 3] = [
    ("properties", include_str!("fixtures/shop.properties")),
    ("toml", include_str!("fixtures/shop.toml")),
    ("yaml", include_str!("fixtures/shop.yaml")),
];

#[derive(Debug, PartialEq, Deserialize)]
struct Shop {
    name: String,
    port: u16,
    open: bool,
    tax_rate: f64,
    timeout: Duration,
    tags: Vec<String>,
}

#[track_caller]
fn assert_is_the_shop(extension: &str, bytes: impl AsRef<[u8]>) {
    let environment = Files::of(extension, bytes).load();
    let expected = Shop {
        name: "Café Zoë".into(),
        port: 8080,
        open: true,
        tax_rate: 0.2,
        timeout: Duration::from_secs(30),
        tags: vec!["books".into(), "music".into()],
    };
    assert_eq!(environment.bind::<Shop>("shop").unwrap(), expected, "{extension}");
    assert_eq!(text(&environment, "shop.database.url"), "postgres://localhost/shop");
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()
}

#[test]
fn marks_line_ends_and_trailing_blanks_change_nothing() {
    for (extension, clean) in SAMPLES {
        for saved in [
            clean.to_owned(),
            format!("\u{FEFF}{clean}"),
            format!("\u{FEFF}\u{FEFF}{clean}"),
            format!("# joined\n\u{FEFF}{clean}"),
            format!("{clean}\u{1A}"),
            clean.trim_end().to_owned(),
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('\n', " \t\n"),
        ] {
            assert_is_the_shop(extension, saved);
        }
    }
}

#[test]
fn utf16_is_read_in_both_byte_orders_with_or_without_a_mark() {
    for (extension, clean) in SAMPLES {
        for saved in [clean.to_owned(), format!("\u{FEFF}{}", clean.replace('\n', "\r\n"))] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<_> = saved.encode_utf16().flat_map(order).collect();
                assert_is_the_shop(extension, bytes);
            }
        }
    }
}

#[test]
fn latin1_is_read_only_where_the_format_allows_it() {
    let [properties, toml, yaml] = SAMPLES;
    assert_is_the_shop(properties.0, latin1(properties.1));
    for (extension, clean) in [toml, yaml] {
        assert_mentions(Files::of(extension, latin1(clean)).refusal(), ":3: the text is not valid");
    }
}

#[test]
fn another_code_page_is_not_taken_for_latin1() {
    let windows_1251 = b"a=1\nname=\xCA\xE0\xF4\xE5";
    assert_mentions(Files::of("properties", windows_1251).refusal(), ":2: the text is not valid");
    assert_eq!(text(&Files::of("properties", latin1("a=Açúcar")).load(), "a"), "Açúcar");
}

#[test]
fn a_pasted_no_break_space_is_named_as_the_cause() {
    for (extension, content) in [
        ("toml", "[shop]\nname\u{A0}= 'a'"),
        ("yaml", "shop:\n  name:\u{A0}a\n  port: 1"),
        ("yaml", "shop:\n\u{A0}\u{A0}port: 1"),
    ] {
        assert_mentions(Files::of(extension, content).refusal(), "line 2 has U+00A0");
    }
    assert_eq!(text(&Files::of("properties", "a\u{A0}=b\u{A0}c").load(), "a"), "b\u{A0}c");
}

#[test]
fn a_damaged_encoding_is_refused() {
    for (bytes, cause) in [
        (&b"a=\xC3\xA9\nb=\xE9"[..], ":2: the text is not valid UTF-8"),
        (b"\xFF\xFEa\0=\0b", ":1: the text is not valid UTF-16LE"),
        (b"\xFF\xFE\0\0a\0\0\0", "UTF-32"),
        (b"a=1\n\0\0\0", ":2: the file holds a NUL byte"),
    ] {
        assert_mentions(Files::of("properties", bytes).refusal(), cause);
    }
}

#[test]
fn a_randomly_damaged_file_loads_or_is_named_in_the_error() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut refused = 0;
    for (extension, clean) in SAMPLES.iter().cycle().take(900) {
        let mut bytes = clean.as_bytes().to_vec();
        for _ in 0..3 {
            let damage = b"\\u${}[]&*!:=.-'\"\n\t <|>%\xFF";
            bytes.insert(random.usize(..bytes.len()), damage[random.usize(..damage.len())]);
        }
        match Files::of(extension, bytes).builder().build() {
            Ok(environment) => drop(environment.bind::<Shop>("shop")),
            Err(error) => {
                assert!(error.file().is_some() && error.line().is_some(), "{error}");
                refused += 1;
            }
        }
    }
    assert!(refused > 100);
}
