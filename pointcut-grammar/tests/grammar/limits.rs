use std::thread;

use pointcut_grammar::{Error, Named, check};

use crate::{parse, refusal};

fn on_small_stack(test: fn()) {
    thread::Builder::new().stack_size(256 * 1024).spawn(test).unwrap().join().unwrap();
}

/// Every way to nest, `levels` deep.
fn nested(levels: usize) -> Vec<String> {
    let wrap = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(levels), close.repeat(levels))
    };
    let expressions = [("(", ")"), ("!", ""), ("not ", ""), ("!(", ")"), ("!(a()||b()&&", ")")];
    let types = [
        ("(", ")"),
        ("(", ",)"),
        ("(", ")+"),
        ("!(A||B&&", ")"),
        ("V<", ">"),
        ("dyn V<I=A||B&&", ">+"),
        ("[", "]"),
        ("&", ""),
        ("*mut ", ""),
        ("fn(", ")"),
        ("fn()->", ""),
    ];
    let types = types.map(|(open, close)| format!("execution(* f({}))", wrap(open, "u8", close)));
    let expressions = expressions.map(|(open, close)| wrap(open, "execution(* f(u8))", close));
    expressions.into_iter().chain(types).collect()
}

#[test]
fn up_to_sixty_four_levels_parse_print_and_compare_on_a_small_stack() {
    on_small_stack(|| {
        for text in (1..=8).chain([64]).flat_map(nested) {
            let expression = parse(&text);
            assert!(parse(&expression.to_string()) == expression, "{text}");
        }
    });
}

#[test]
fn deeper_nesting_is_refused_on_a_small_stack() {
    on_small_stack(|| {
        for text in [65, 66, 67, 3000].into_iter().flat_map(nested) {
            assert!(refusal(&text).message().contains("64 levels"), "{text}");
        }
        assert!(refusal(&"(".repeat(60_000)).message().contains("64 levels"));
        assert!(refusal(&format!("{}a()", "!".repeat(60_000))).message().contains("64 levels"));
    });
}

#[test]
fn a_fault_deep_inside_is_found_without_backtracking() {
    on_small_stack(|| {
        for text in [3, 4, 5, 64].into_iter().flat_map(nested) {
            let text = text.replace("u8", "%");
            assert_eq!(&text[refusal(&text).span().range()], "%");
        }
    });
}

#[test]
fn brackets_in_a_quoted_name_are_not_nesting() {
    let text = format!("bean('{}')", "(<[".repeat(100));
    assert_eq!(parse(&text).to_string(), text);
}

#[test]
fn the_text_may_be_64_kib_and_no_more() {
    let of_length = |bytes: usize| format!("bean({})", "x".repeat(bytes - "bean()".len()));
    parse(&of_length(65_536));
    assert!(refusal(&of_length(65_537)).message().contains("64 KiB"));
    let error = refusal(&"注".repeat(1_000_000));
    assert!(error.message().contains("64 KiB"));
    assert!(error.to_string().len() < 2000);
}

#[test]
fn there_may_be_ten_thousand_nodes_and_no_more() {
    on_small_stack(|| {
        // The `||` is a node too.
        parse(&vec!["a()"; 9_999].join("||"));
        assert!(refusal(&vec!["a()"; 10_000].join("||")).message().contains("10,000 nodes"));
    });
}

/// Checks `p0()`, where each of `length` named pointcuts refers to the next as `link` says.
fn check_chain(length: usize, link: fn(&str) -> String) -> Result<(), Error> {
    let names: Vec<_> = (0..length).map(|index| format!("p{index}")).collect();
    let mut texts: Vec<_> = names[1..].iter().map(|next| link(next)).collect();
    texts.push("execution(* f(Vec<Option<(u8, u8)>>))".to_owned());
    let named: Vec<_> =
        names.iter().zip(&texts).map(|(n, text)| Named::new(n, text, &[])).collect();
    check("p0()", &[], &named)
}

#[test]
fn named_pointcuts_count_as_expanded() {
    let doubling = |next: &str| format!("{next}() || {next}()");
    check_chain(10, doubling).unwrap();
    assert!(check_chain(11, doubling).is_ok(), "p0 is at fault, and its own check says so");
    let named = [Named::new("wide", "a::b() || a::b() || a::b() || a::b()", &[])];
    check(&vec!["wide()"; 1666].join("||"), &[], &named).unwrap();
    let error = check(&vec!["wide()"; 1667].join("||"), &[], &named).unwrap_err();
    assert!(error.message().contains("10,000 nodes"));
}

#[test]
fn each_named_pointcut_is_a_level_of_nesting() {
    on_small_stack(|| {
        let plain = |next: &str| format!("{next}()");
        check_chain(61, plain).unwrap();
        for length in [62, 5000] {
            assert!(check_chain(length, plain).unwrap_err().message().contains("64 levels"));
        }
    });
}
