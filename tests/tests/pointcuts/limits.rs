use std::thread;

use aop_core::prelude::*;

use crate::{SHOP, in_shop, parse};

fn nest(levels: usize, open: &str, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(levels), close.repeat(levels))
}

#[test]
fn the_deepest_pointcuts_compile_match_and_explain_on_a_small_stack() {
    let sites = &*SHOP;
    let texts = [
        nest(64, "(bean(x) || args(..) && ", "bean(y)", ")"),
        nest(64, "!(bean(x) || args(..) && ", "bean(y)", ")"),
        format!("args({})", nest(64, "!(A || * && ", "B", ")")),
        format!("args({})", nest(64, "Vec<A || B && ", "C", ">+")),
        format!("within({})", nest(64, "(A || * && ", "B", ")+")),
        format!("execution(* {}::*(..))", nest(64, "(", "B", "+)")),
    ];
    let test = || {
        for text in &texts {
            let pointcut = parse(text);
            assert!(sites.iter().all(|site| pointcut.why_not(site).is_some()), "{text}");
        }
    };
    thread::scope(|scope| {
        thread::Builder::new().stack_size(256 * 1024).spawn_scoped(scope, test).unwrap();
    });
}

#[test]
fn many_gaps_and_wildcards_do_not_backtrack() {
    assert_eq!(in_shop(&parse(&format!("args({}u8, ..)", ".., *, ".repeat(2000)))), "");
    assert_eq!(in_shop(&parse(&format!("within({}x..*)", "*..".repeat(2000)))), "");
    assert_eq!(in_shop(&parse(&format!("bean({}*b)", "*e".repeat(2000)))), "");
    let gaps = format!("args({}bool, ..) && bean(reporter)", ".., ".repeat(2000));
    assert_eq!(in_shop(&parse(&gaps)), "reporter.render");
}

#[aspect]
struct Tenfold;

#[aspect]
impl Tenfold {
    #[pointcut("bean(a) || bean(b) || bean(c) || bean(d) || bean(e) || bean(f) || bean(sepa)")]
    fn a() {}

    #[pointcut("a() || a() || a() || a() || a() || a() || a() || a() || a() || a()")]
    fn b() {}

    #[pointcut("b() || b() || b() || b() || b() || b() || b() || b() || b() || b()")]
    fn c() {}

    #[pointcut("c() || c() || c() || c() || c() || c() || c() || c() || c() || c()")]
    fn d() {}
}

#[test]
fn the_limits_count_another_aspects_pointcuts_as_expanded() {
    assert_eq!(in_shop(&parse("Tenfold::d()")), in_shop(&parse("bean(sepa)")));
    let refusal = |text: &str| Pointcut::parse(text).unwrap_err().message().to_owned();
    assert!(refusal("Tenfold::d() && Tenfold::d()").contains("10,000 nodes"));
    parse(&nest(60, "(", "Tenfold::d()", ")"));
    assert!(refusal(&nest(61, "(", "Tenfold::d()", ")")).contains("64 levels"));
}
