use fastrand::Rng;
use pointcut_grammar::{Expression, TypePattern, check};

use crate::parse;

/// What each `{symbol}` may become. The first choice of each leads soonest to an end.
#[rustfmt::skip]
const PRODUCTIONS: &[(&str, &[&str])] = &[
    ("e", &["{d}", "{e} && {e}", "{e} || {e}", "{e} and {e}", "{e} or {e}", "!{e}", "not {e}", "({e})"]),
    ("d", &[
        "bean({b})", "execution({m}{u} {o}{n}({l}){x})", "execution({m}{u} {n}({l}))", "within({t})",
        "this({t})", "target({t})", "args({l})", "@args({l})", "@annotation({t})", "@within({t})",
        "@target({t})", "named()", "a.B::r#not(x, _, *)", "r#this()",
    ]),
    ("m", &["", "pub {m}", "!public {m}", "async {m}", "not async {m}", "@{p} {m}", "!@({t}) {m}"]),
    ("o", &["{p}::", "{p}.", "{p}..", "{p}+::", "({t})::", "({t})+.", "{p}<{t}>::"]),
    ("x", &["", " throws {t}", " throws {t}, {t}"]),
    ("l", &["", "..", "{t}", "{t}, {t}", ".., {t}, ..", "{t}, ..,"]),
    ("t", &["{u}", "{u}", "{t} && {t}", "{t} or {t}"]),
    ("u", &[
        "{p}", "{p}", "{p}+", "*", "_", "void", "()", "!{u}", "&{u}", "&'a mut {u}", "*const {u}",
        "({t})", "({t})+", "({t}, {l})", "[{t}]", "[{t}; 4]", "{p}<{t}, ..>", "{p}<'_>",
        "dyn {p}<Item = {t}> + Send", "dyn {p}", "(dyn Fn)", "dyn Fn({l})", "fn({l}) -> {u}",
    ]),
    ("p", &["{n}", "{n}::{p}", "{n}.{p}", "{n}..{p}", "{n}::..::{p}"]),
    ("n", &["a", "Order", "*", "**", "get*", "*é*x", "r#type", "r#not", "r#dyn", "r#void", "r#pub", "Send"]),
    ("b", &["a", "*_x", "'a b'", "\"it's\"", "'(('", "注文"]),
];

fn generate(random: &mut Rng, symbol: &str, fuel: usize) -> String {
    let (_, choices) = PRODUCTIONS.iter().find(|(name, _)| *name == symbol).unwrap();
    let choice = choices[if fuel == 0 { 0 } else { random.usize(..choices.len()) }];
    let pieces = choice.split(['{', '}']).enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.to_owned(),
        _ => generate(random, piece, fuel.saturating_sub(1)),
    });
    pieces.collect()
}

#[test]
fn an_expression_prints_as_text_that_parses_back() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3000 {
        let text = generate(&mut random, "e", 7);
        let expression = parse(&text);
        assert!(parse(&expression.to_string()) == expression, "{text}\n{expression}");
    }
}

#[test]
fn a_type_pattern_prints_as_text_that_parses_back() {
    let mut random = Rng::with_seed(3);
    for _ in 0..3000 {
        let pattern: TypePattern = generate(&mut random, "t", 7).parse().unwrap();
        assert_eq!(pattern.to_string().parse::<TypePattern>().unwrap(), pattern);
    }
}

fn assert_parses_back_or_is_explained(text: &str) {
    if let Ok(expression) = text.parse::<Expression>() {
        assert!(parse(&expression.to_string()) == expression, "{text}\n{expression}");
    }
    if let Err(error) = check(text, &["a"], &[]) {
        assert!(text.get(error.span().range()).is_some(), "{text:?}");
        assert!(!error.message().contains(char::is_control), "{text:?}");
        assert!(error.to_string().lines().nth(2).unwrap().ends_with('^'), "{text:?}");
    }
}

#[test]
fn a_damaged_expression_parses_back_or_is_explained() {
    let mut random = Rng::with_seed(4);
    let strays: Vec<char> = "()<>[]{}&|!*+.,:;@'\"=- \n\r\0a_é（“\u{200b}".chars().collect();
    for _ in 0..6000 {
        let mut text: Vec<char> = generate(&mut random, "e", 5).chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=text.len());
            let end = (at + random.usize(..3)).min(text.len());
            text.splice(at..end, random.choice(&strays).copied().filter(|_| random.bool()));
        }
        assert_parses_back_or_is_explained(&String::from_iter(text));
    }
}

#[test]
fn arbitrary_text_is_explained() {
    let mut random = Rng::with_seed(5);
    for _ in 0..3000 {
        let last = if random.bool() { '\x7f' } else { char::MAX };
        let text: String = (0..random.usize(..20)).map(|_| random.char(..=last)).collect();
        assert_parses_back_or_is_explained(&text);
        assert_parses_back_or_is_explained(&format!("execution({text}"));
    }
}
