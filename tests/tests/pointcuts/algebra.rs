//! Laws that hold for any expressions, tried on seeded picks from the conformance data.

use pointcut_grammar::Expression;

use crate::conformance::all_cases;
use crate::{SHOP, in_shop, parse};

fn triples(seed: u64) -> impl Iterator<Item = [String; 3]> {
    let (cases, mut random) = (all_cases(), fastrand::Rng::with_seed(seed));
    (0..100)
        .map(move |_| [(); 3].map(|()| format!("({})", random.choice(&cases).unwrap().pointcut)))
}

#[track_caller]
fn assert_equivalent(left: &str, right: &str) {
    assert_eq!(in_shop(&parse(left)), in_shop(&parse(right)), "{left}\n{right}");
}

#[test]
fn de_morgans_laws_hold() {
    for [a, b, _] in triples(1) {
        assert_equivalent(&format!("!({a} && {b})"), &format!("!{a} || !{b}"));
        assert_equivalent(&format!("not ({a} or {b})"), &format!("not {a} and not {b}"));
    }
}

#[test]
fn de_morgans_laws_hold_inside_type_patterns() {
    let types =
        ["*", "()", "u64", "Result", "shop::model::*", "*Error", "Gateway+", "Health", "Timed"];
    let places = [
        "execution(# *(..))",
        "execution(* #::*(..))",
        "execution(* *(..) throws #)",
        "args(.., #)",
        "within(#)",
        "this(#)",
        "target(#)",
        "@annotation(#)",
    ];
    let mut random = fastrand::Rng::with_seed(2);
    for place in places.iter().cycle().take(400) {
        let [a, b] = [(); 2].map(|()| random.choice(types).unwrap());
        let with = |pattern: String| place.replace('#', &pattern);
        assert_equivalent(&with(format!("(!({a} && {b}))")), &with(format!("(!{a} || !{b})")));
    }
}

#[test]
fn operators_in_text_and_in_code_are_the_boolean_ones() {
    for [a, b, c] in triples(3) {
        let in_text = parse(&format!("({a} || !{b}) && {c}"));
        let [a, b, c] = [&a, &b, &c].map(|text| parse(text));
        let in_code = a.clone().or(!b.clone()).and(c.clone());
        let printed = parse(&in_code.to_string());
        for site in SHOP.iter() {
            let expected = (a.matches(site) || !b.matches(site)) && c.matches(site);
            assert_eq!([&in_text, &in_code, &printed].map(|one| one.matches(site)), [expected; 3]);
        }
    }
}

#[test]
fn an_expression_means_the_same_in_rusts_spelling() {
    for [text, ..] in triples(4) {
        assert_equivalent(&text, &text.parse::<Expression>().unwrap().to_string());
    }
}

#[test]
fn there_is_a_reason_exactly_when_there_is_no_match() {
    for [text, ..] in triples(5) {
        let pointcut = parse(&text);
        for site in SHOP.iter() {
            let mismatch = pointcut.why_not(site);
            assert_eq!(mismatch.is_none(), pointcut.matches(site), "{text} on {site}");
            if let Some(mismatch) = mismatch {
                assert!(text.contains(mismatch.expression()), "{mismatch}");
                assert!(!parse(mismatch.expression()).matches(site), "{mismatch}");
            }
        }
    }
}
