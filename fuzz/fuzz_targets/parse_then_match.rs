//! Any text either gets a well-formed error, or prints as a text that means the same.
#![no_main]

use std::sync::LazyLock;

use aop_core::Pointcut;
use aop_core::meta::MethodSite;
use pointcut_grammar::Expression;

static SITES: LazyLock<Vec<MethodSite>> = LazyLock::new(|| shop::join_points().unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let printed = text.parse::<Expression>().ok().map(|expression| {
        let printed = expression.to_string();
        match printed.parse::<Expression>() {
            Ok(again) => assert!(again == expression, "{printed}"),
            Err(error) => assert!(error.message().contains("past the limit"), "{error}"),
        }
        printed
    });

    let pointcut = match Pointcut::parse(text) {
        Ok(pointcut) => pointcut,
        Err(error) => {
            assert!(error.span().is_some_and(|span| text.get(span).is_some()));
            assert!(!error.message().contains(char::is_control));
            assert!(error.to_string().lines().nth(2).is_some_and(|line| line.ends_with('^')));
            return;
        }
    };
    let reprinted = Pointcut::parse(&printed.expect("what compiles also parses"));
    for site in SITES.iter() {
        let matches = pointcut.matches(site);
        assert!(reprinted.iter().all(|reprinted| reprinted.matches(site) == matches));
    }
    // Explaining is much slower than matching, so each text explains one site.
    let site = &SITES[text.len() % SITES.len()];
    assert_eq!(pointcut.why_not(site).is_none(), pointcut.matches(site));
});
